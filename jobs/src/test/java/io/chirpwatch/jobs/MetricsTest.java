package io.chirpwatch.jobs;

import static org.assertj.core.api.Assertions.assertThat;

import io.chirpwatch.jobs.Messages.Delivery;
import io.chirpwatch.jobs.Messages.Rejection;
import io.chirpwatch.jobs.Messages.RuleUpdate;
import io.chirpwatch.schemas.IqBlock;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.apache.flink.api.common.JobID;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.metrics.Metric;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.testutils.InMemoryReporter;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.sink.v2.DiscardingSink;
import org.junit.jupiter.api.Test;

/** The live topology's metrics, as a reporter on a real cluster gets them. */
class MetricsTest {
  private final InMemoryReporter reporter = InMemoryReporter.createWithRetainedMetrics();
  private JobID job;

  @Test
  void theyCountWhatCameInAndWentOutAndNameNoSensor() throws Exception {
    List<IqBlock> blocks =
        new Scene(2)
            .frame(0.1, 7, "aaaaaa")
            .frame(1.7, 10, "bb".repeat(40))
            .blocks("roof", "a", Scene.RATE / 10);
    blocks.remove(5);
    List<Delivery> input = new ArrayList<>(blocks.stream().map(Delivery::live).toList());
    input.add(Delivery.of("mast", new Rejection("mast", Scene.START, "here", "it is bad")));

    try (MiniCluster cluster =
        LocalFlink.cluster(reporter.addToConfiguration(LocalFlink.configuration()), 1)) {
      cluster.start();
      job = cluster.executeJobBlocking(topology(input)).getJobID();

      assertThat(read("listen.0.samples")).isEqualTo(19 * Scene.RATE / 10);
      assertThat(read("listen.0.frames")).isEqualTo(2);
      assertThat(read("listen.0.badInputs")).isEqualTo(1);
      assertThat(read("listen.0.sensors")).isEqualTo(1);
      assertThat(read("listen.0.heldBytes")).isZero();
      assertThat(read("listen.0.lagMs")).isBetween(60_000L, 120_000L);
      assertThat(read("listen.0.reason.cut-off.rejections")).isEqualTo(1);
      assertThat(read("listen.0.reason.bad-crc.rejections")).isZero();
      assertThat(read("count-alerts.0.rule.gap.alerts")).isEqualTo(1);
      assertThat(read("count-alerts.0.rule.bad-input.alerts")).isEqualTo(1);
      assertThat(read("count-alerts.0.rule.silent.alerts")).isZero();
      assertThat(reporter.findMetrics(job, "roof|mast")).isEmpty();
    }
  }

  private static JobGraph topology(List<Delivery> input) {
    StreamExecutionEnvironment env =
        new StreamExecutionEnvironment(new Configuration()).setParallelism(1);
    Pipeline.configure(env);
    WatermarkStrategy<Delivery> aMinuteOld =
        WatermarkStrategy.<Delivery>noWatermarks()
            .withTimestampAssigner((delivery, none) -> System.currentTimeMillis() - 60_000);
    Pipeline.live(
            env.fromData(input, Messages.DELIVERY)
                .assignTimestampsAndWatermarks(aMinuteOld)
                .keyBy(Delivery::key, Types.STRING),
            env.fromData(Messages.RULE_UPDATE, new RuleUpdate(null, null)),
            Setup.defaults(),
            CompletableFuture::new)
        .alerts()
        .sinkTo(new DiscardingSink<>());
    return env.getStreamGraph().getJobGraph();
  }

  private long read(String name) {
    Map<String, Metric> found = reporter.findMetrics(job, "\\." + name + "$");
    assertThat(found).as(name).hasSize(1);
    Metric metric = found.values().iterator().next();
    return metric instanceof Counter counter
        ? counter.getCount()
        : ((Number) ((Gauge<?>) metric).getValue()).longValue();
  }
}
