package io.chirpwatch.jobs;

import io.chirpwatch.jobs.Messages.Delivery;
import io.chirpwatch.jobs.Messages.Hearing;
import io.chirpwatch.jobs.Messages.RuleUpdate;
import io.chirpwatch.schemas.Alert;
import io.chirpwatch.schemas.DeadLetter;
import io.chirpwatch.schemas.Frame;
import io.chirpwatch.schemas.Spectrum;
import org.apache.flink.api.common.RuntimeExecutionMode;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.KeyedStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/**
 * The topology that live monitoring and replay share.
 *
 * <p>There are no watermarks. Each sensor's time is its own sample clock, so a sensor that stops,
 * or believes that it is 2099, holds no other up. Savepoints find their state by the uids.
 */
final class Pipeline {
  /** The number of key groups, which savepoints fix for good. Most parallelisms divide it. */
  static final int MAX_PARALLELISM = 720;

  /** What comes out. */
  record Outputs(
      DataStream<Frame> frames,
      DataStream<Spectrum> spectra,
      DataStream<Alert> alerts,
      DataStream<DeadLetter> deadLetters) {}

  /** Where a replay's results go. */
  record Sinks(Sink<Frame> frames, Sink<Spectrum> spectra, Sink<Alert> alerts) {}

  private Pipeline() {}

  /** Applies the settings that the pipeline relies on. Call it before adding a source. */
  static void configure(StreamExecutionEnvironment env) {
    env.configure(
        new Configuration()
            .set(PipelineOptions.GENERIC_TYPES, false)
            .set(PipelineOptions.OBJECT_REUSE, true)
            .set(PipelineOptions.MAX_PARALLELISM, MAX_PARALLELISM)
            // For files too: batch mode would sort the samples by key, and spill them to disk.
            .set(ExecutionOptions.RUNTIME_MODE, RuntimeExecutionMode.STREAMING));
  }

  /** Listens to endless input, partitioned by {@link Delivery#key}. */
  static Outputs live(
      KeyedStream<Delivery, String> iq,
      DataStream<RuleUpdate> rules,
      Setup setup,
      Backlog.Source broker) {
    SingleOutputStreamOperator<Frame> frames =
        iq.connect(rules.broadcast())
            .transform("listen", Messages.FRAME, new LiveListenOperator(setup, broker));
    SingleOutputStreamOperator<Alert> devices =
        frames
            .getSideOutput(ListenOperator.HEARINGS)
            .keyBy(LiveDevices::shelfOf, Types.INT)
            .process(new LiveDevices(), Messages.ALERT);
    Outputs outputs = finish(frames, devices);
    DataStream<Alert> counted =
        outputs
            .alerts()
            .map(new AlertCounts(), Messages.ALERT)
            .name("count-alerts")
            .uid("count-alerts");
    return new Outputs(outputs.frames(), outputs.spectra(), counted, outputs.deadLetters());
  }

  /** Joins input that ends, partitioned likewise, to the sinks. */
  static void replay(KeyedStream<Delivery, String> iq, Setup setup, Sinks sinks) {
    SingleOutputStreamOperator<Frame> frames =
        iq.transform("listen", Messages.FRAME, new ListenOperator(setup));
    SingleOutputStreamOperator<Alert> devices =
        frames
            .getSideOutput(ListenOperator.HEARINGS)
            .keyBy(Hearing::subject, Types.STRING)
            .connect(frames.getSideOutput(ListenOperator.ENDINGS).broadcast(ReplayedDevices.ENDS))
            .process(new ReplayedDevices(), Messages.ALERT);
    Outputs outputs = finish(frames, devices);
    outputs.frames().sinkTo(sinks.frames()).name("frames").uid("frames");
    outputs.spectra().sinkTo(sinks.spectra()).name("spectra").uid("spectra");
    outputs.alerts().sinkTo(sinks.alerts()).name("alerts").uid("alerts");
  }

  private static Outputs finish(
      SingleOutputStreamOperator<Frame> frames, SingleOutputStreamOperator<Alert> devices) {
    frames.uid("listen");
    devices.name("devices").uid("devices");
    DataStream<Spectrum> spectra = frames.getSideOutput(ListenOperator.SPECTRA);

    DataStream<Alert> badInput =
        frames
            .getSideOutput(ListenOperator.REJECTIONS)
            .keyBy(rejection -> 0, Types.INT)
            .process(new BadInputAlerts(), Messages.ALERT)
            .name("bad-input")
            .uid("bad-input")
            .setParallelism(1);

    DataStream<Alert> alerts = frames.getSideOutput(ListenOperator.ALERTS).union(devices, badInput);
    return new Outputs(frames, spectra, alerts, frames.getSideOutput(ListenOperator.DEAD_LETTERS));
  }
}
