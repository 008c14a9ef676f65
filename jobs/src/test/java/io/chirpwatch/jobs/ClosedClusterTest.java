package io.chirpwatch.jobs;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URL;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.junit.jupiter.api.Test;

class ClosedClusterTest {
  @Test
  void itsPortServesNoJobs() throws Exception {
    MiniCluster cluster = LocalFlink.cluster(LocalFlink.configuration(), 1);
    try {
      cluster.start();
      URL jobs = cluster.getRestAddress().get().resolve("/jobs").toURL();

      assertThat(((HttpURLConnection) jobs.openConnection(Proxy.NO_PROXY)).getResponseCode())
          .isEqualTo(HttpURLConnection.HTTP_NOT_FOUND);
    } finally {
      cluster.closeAsync().get();
    }
  }
}
