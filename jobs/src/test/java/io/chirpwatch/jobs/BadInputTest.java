package io.chirpwatch.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.chirpwatch.jobs.Messages.Delivery;
import io.chirpwatch.jobs.Messages.Rejection;
import io.chirpwatch.schemas.Alert;
import io.chirpwatch.schemas.Codec;
import io.chirpwatch.schemas.IqBlock;
import io.chirpwatch.schemas.Topics;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.streaming.api.operators.KeyedProcessOperator;
import org.apache.flink.streaming.util.KeyedOneInputStreamOperatorTestHarness;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class BadInputTest {
  static List<Arguments> unusable() {
    return List.of(
        arguments("no value", null),
        arguments("single-object", "hello".getBytes(UTF_8)),
        arguments("sample rate", spoiled(block -> block.setRateHz(Double.NaN))),
        arguments("sample rate", spoiled(block -> block.setRateHz(1e15))),
        arguments("centre", spoiled(block -> block.setCenterHz(Double.POSITIVE_INFINITY))),
        arguments("calibration", spoiled(block -> block.setFullScaleDbm(Double.NaN))),
        arguments("unknown sample format", spoiled(block -> block.setFormat("mp3"))),
        arguments("not whole", spoiled(block -> block.setSamples(ByteBuffer.allocate(3)))),
        arguments("16 MiB", spoiled(block -> block.setSamples(ByteBuffer.allocate(17 << 20)))),
        arguments("sample index", spoiled(block -> block.setFirstSample(-1))),
        arguments("sample index", spoiled(block -> block.setFirstSample(Long.MAX_VALUE))),
        arguments(
            "lasts",
            spoiled(
                block -> {
                  block.setRateHz(1e3);
                  block.setSamples(ByteBuffer.allocate(2 << 20));
                })),
        arguments("years", spoiled(block -> block.setOriginTime(Instant.ofEpochSecond(1L << 40)))),
        arguments("name", spoiled(block -> block.setStream(""))));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("unusable")
  void anUnusableRecordIsRejectedWithItsReasonAndPlace(String reason, byte[] value) {
    Delivery delivery = read(value);

    assertThat(delivery.block()).isNull();
    assertThat(Alerts.badInput(delivery.rejection(), 1).getMessage())
        .contains(reason, "offset 7 of chirpwatch.iq partition 3");
    assertThat(delivery.rejection().sensor()).isEqualTo("roof");
  }

  @Test
  void whateverIsAdmittedCanBeProcessedAndPublished() throws Exception {
    Random random = new Random(1);
    int admitted = 0;
    try (Bench bench = new Bench()) {
      for (int i = 0; i < 300; i++) {
        byte[] value = spoiled(block -> {});
        value[10 + random.nextInt(45)] = (byte) random.nextInt();
        IqBlock block = read(value).block();
        if (block != null) {
          admitted++;
          bench.send(List.of(block));
        }
      }
      bench.idle(ListenOperator.TICKS_UNTIL_FORGOTTEN);
      assertThat(bench.spectra).isNotEmpty().allSatisfy(Codec.SPECTRA::encode);
      assertThat(bench.rejections).noneMatch(each -> each.reason().contains("receiver failed"));
    }
    assertThat(admitted).isBetween(50, 250);
  }

  @Test
  void aFailureInTheRadioCodeIsARejectionAndNotACrash() {
    Results results = new Results();
    IqBlock impossible = Scene.block("roof", "a", 0, new byte[2]);
    impossible.setRateHz(-1);

    new SensorMonitor(Setup.defaults(), Messages.Span.ALL).accept(impossible, results);

    assertThat(results.rejections()).singleElement().asString().contains("must be positive");
  }

  @Test
  void alertsAreBoundedYetCountEveryRejection() throws Exception {
    OperatorSubtaskState state;
    try (var harness = harness()) {
      harness.open();
      for (int i = 0; i < 1000; i++) {
        harness.processElement(new Rejection("roof", Scene.START, "a" + i, "bad"), 0);
        harness.processElement(new Rejection("name" + i, Scene.START, "b" + i, "bad"), 0);
      }
      assertThat(harness.extractOutputValues()).hasSize(BadInputAlerts.MAX_SENSORS + 1);
      state = harness.snapshot(1, 0);
    }
    try (var harness = harness()) {
      harness.initializeState(state);
      harness.open();
      harness.setProcessingTime(BadInputAlerts.PERIOD_MS);
      harness.setProcessingTime(2 * BadInputAlerts.PERIOD_MS);

      assertThat(harness.extractOutputValues())
          .extracting(alert -> alert.getSensor() + " " + alert.getMeasured())
          .containsExactlyInAnyOrder("roof 999.0", "(others) 900.0");
      assertThat(harness.numKeyedStateEntries()).isZero();
      assertThat(harness.numProcessingTimeTimers()).isZero();
    }
  }

  private static KeyedOneInputStreamOperatorTestHarness<Integer, Rejection, Alert> harness()
      throws Exception {
    var harness =
        new KeyedOneInputStreamOperatorTestHarness<Integer, Rejection, Alert>(
            new KeyedProcessOperator<>(new BadInputAlerts()), rejection -> 0, Types.INT);
    harness.setup(
        Messages.ALERT.createSerializer(harness.getExecutionConfig().getSerializerConfig()));
    return harness;
  }

  private static Delivery read(byte[] value) {
    return IqDeserializer.read(
        new ConsumerRecord<>(Topics.IQ, 3, 7, "roof".getBytes(UTF_8), value));
  }

  private static byte[] spoiled(Consumer<IqBlock> change) {
    IqBlock block = Scene.block("roof", "a", 0, new byte[4096]);
    change.accept(block);
    return Codec.IQ.encode(block);
  }
}
