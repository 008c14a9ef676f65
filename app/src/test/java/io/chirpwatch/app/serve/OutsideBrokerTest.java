package io.chirpwatch.app.serve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.chirpwatch.app.cli.CommandException;
import io.chirpwatch.app.cli.Logs;
import io.chirpwatch.app.cli.Stop;
import io.chirpwatch.app.dashboard.Endpoint;
import io.chirpwatch.app.kafka.BrokerAddress;
import io.chirpwatch.jobs.Setup;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class OutsideBrokerTest {
  @TempDir Path scratch;

  @AfterEach
  void closeLog() {
    Logs.off();
  }

  @Test
  void aFolderResumesOnItsOwnClusterAndOnNoOther() throws Exception {
    Path data = scratch.resolve("data");
    try (EmbeddedBroker broker =
        new EmbeddedBroker(scratch.resolve("broker"), Loopback.freePort(0, "test"))) {
      assertThat(startAndStop(data, broker.address()).resumed()).isFalse();
      Server.Ready again = startAndStop(data, broker.address());

      assertThat(again.resumed()).isTrue();
      assertThat(again.broker()).isEqualTo(broker.address());
      assertThat(data.resolve("kafka")).doesNotExist();
    }
    assertThatThrownBy(() -> startAndStop(data, null))
        .isInstanceOf(CommandException.class)
        .hasMessageContaining("another Kafka cluster");

    Path snapshot = Snapshots.newest(data.resolve("flink-state")).orElseThrow();
    Files.writeString(snapshot.resolve("_metadata"), "damaged");
    assertThatThrownBy(() -> Snapshots.newest(data.resolve("flink-state")))
        .hasMessageContainingAll("damaged", snapshot.toString());
  }

  private static Server.Ready startAndStop(Path data, BrokerAddress broker) throws Exception {
    List<Server.Ready> starts = new ArrayList<>();
    Stop stop = new Stop();
    Server.run(
        new Server.Settings(
            data,
            Endpoint.loopback(0),
            0,
            broker,
            Setup.defaults().withRegion("EU868"),
            2,
            OptionalLong.empty(),
            /* jsonTopics= */ false,
            /* saveOnStop= */ true),
        new Server.Listener() {
          @Override
          public void started(Server.Ready ready) {
            starts.add(ready);
            stop.request();
          }

          @Override
          public void warn(String message) {
            throw new AssertionError(message);
          }
        },
        stop);
    return starts.get(0);
  }
}
