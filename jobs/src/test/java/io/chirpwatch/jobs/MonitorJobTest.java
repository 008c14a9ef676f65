package io.chirpwatch.jobs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.apache.flink.api.common.serialization.SerializerConfigImpl;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.graph.StreamGraph;
import org.apache.flink.streaming.api.graph.StreamNode;
import org.junit.jupiter.api.Test;

/** The job's shape. The app module, which has a broker, runs it. */
class MonitorJobTest {
  @Test
  void keepsWhatSavepointsDependOn() {
    StreamExecutionEnvironment env =
        new StreamExecutionEnvironment(
            new Configuration().set(PipelineOptions.AUTO_GENERATE_UIDS, false));
    MonitorJob.on("127.0.0.1:1").addTo(env);

    StreamGraph graph = env.getStreamGraph();

    assertThat(graph.getStreamNodes())
        .extracting(StreamNode::getTransformationUID)
        .contains("iq", "rules", "listen", "devices", "bad-input", "frames", "spectra", "alerts");
    assertThat(graph.getJobGraph().getVertices())
        .allMatch(vertex -> vertex.getMaxParallelism() == 720);
    assertThat(env.getCheckpointInterval()).isEqualTo(1000);
    assertThat(env.getConfig().getSerializerConfig().hasGenericTypesDisabled()).isTrue();
  }

  @Test
  void stateNeedsNoKryo() {
    SerializerConfigImpl config = new SerializerConfigImpl();
    config.setGenericTypes(false);

    assertThat(Saved.SENSOR.createSerializer(config)).isNotNull();
    assertThat(Saved.DEVICE.createSerializer(config)).isNotNull();
    assertThat(Saved.TALLY.createSerializer(config)).isNotNull();
  }

  @Test
  void refusesWrongArguments() {
    assertThatThrownBy(() -> MonitorJob.parse("--kafka", "127.0.0.1:1", "--json-topics", "yes"))
        .hasMessageContaining("true or false");
    assertThatThrownBy(MonitorJob::parse).hasMessageContaining("usage");
    assertThatThrownBy(() -> MonitorJob.parse("--kafka")).hasMessageContaining("usage");
    assertThatThrownBy(() -> MonitorJob.parse("--kafka", "127.0.0.1:1", "--regoin", "EU868"))
        .hasMessageContaining("regoin");
    assertThatThrownBy(() -> MonitorJob.parse("--kafka", "127.0.0.1:1", "--region", "Mars"))
        .hasMessageContaining("EU868");
    assertThatThrownBy(() -> MonitorJob.parse("--kafka", "127.0.0.1:1", "--rules", "absent.json"))
        .hasMessageContaining("absent.json");
    assertThatThrownBy(() -> MonitorJob.parse("--kafka", "127.0.0.1:1", "--profiles", "none.json"))
        .hasMessageContaining("none.json does not exist");
  }
}
