package io.chirpwatch.jobs;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.chirpwatch.jobs.Messages.Delivery;
import io.chirpwatch.jobs.Messages.Letter;
import io.chirpwatch.jobs.Messages.Rejection;
import io.chirpwatch.schemas.Alert;
import io.chirpwatch.schemas.Codec;
import io.chirpwatch.schemas.DeadLetter;
import io.chirpwatch.schemas.IqBlock;
import io.chirpwatch.schemas.JsonLines;
import io.chirpwatch.schemas.Position;
import io.chirpwatch.schemas.Topics;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Consumer;
import org.apache.avro.io.BinaryData;
import org.apache.flink.api.common.functions.util.ListCollector;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.streaming.api.operators.KeyedProcessOperator;
import org.apache.flink.streaming.util.KeyedOneInputStreamOperatorTestHarness;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.record.TimestampType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class BadInputTest {
  static List<Arguments> unusable() {
    return List.of(
        arguments("no value", null),
        arguments("single-object", "hello".getBytes(UTF_8)),
        arguments(
            "schema",
            Codec.ALERTS.encode(Alerts.gap(Scene.block("a", "b", 0, new byte[0]), 0, 1, 1))),
        arguments("damaged", claiming(1, Integer.MAX_VALUE - 16)),
        arguments("damaged", claiming(2, Integer.MAX_VALUE - 16)),
        arguments("damaged", claiming(2, -7)),
        arguments("damaged", claiming(2, 1L << 40)),
        arguments("name", spoiled(block -> block.setSensor("x".repeat(2 << 20)))),
        arguments("sample format", spoiled(block -> block.setFormat("x".repeat(2 << 20)))),
        arguments("years", spoiled(block -> block.setOriginTime(Micros.toInstant(Long.MAX_VALUE)))),
        arguments(
            "years", spoiled(block -> block.setOriginTime(Micros.toInstant(Long.MIN_VALUE / 2)))),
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
    DeadLetter letter = delivery.deadLetter();
    assertThat(letter.getReason()).contains(reason);
    assertThat(letter.getSizeBytes()).isEqualTo(value == null ? null : value.length);
    assertThat(letter.getHead().array())
        .isEqualTo(
            value == null ? new byte[0] : Arrays.copyOf(value, Math.min(1024, value.length)));
    assertThat(JsonLines.render(letter)).contains("\"partition\":3,\"offset\":7,\"key\":\"roof\"");
    assertThat(Codec.DEAD_LETTERS.encode(letter)).hasSizeLessThan(1300);
  }

  @Test
  void aHugeKeyAndAWildTimestampGiveASmallDeadLetter() {
    byte[] key = new byte[4 << 20];
    Arrays.fill(key, (byte) 0xff);
    ConsumerRecord<byte[], byte[]> record =
        new ConsumerRecord<>(
            Topics.IQ,
            0,
            0,
            Long.MAX_VALUE,
            TimestampType.CREATE_TIME,
            0,
            0,
            key,
            key,
            new RecordHeaders(),
            Optional.empty());

    DeadLetter letter = IqDeserializer.read(record).deadLetter();

    assertThat(letter.getSensor()).isEqualTo("(unknown)");
    assertThat(Codec.DEAD_LETTERS.encode(letter)).hasSizeLessThan(5000);
  }

  @ParameterizedTest
  @ValueSource(floats = {Float.NaN, Float.NEGATIVE_INFINITY, Float.MAX_VALUE})
  void samplesThatAreNoNumbersCostOnlyTheirOwnTime(float value) throws Exception {
    List<IqBlock> blocks =
        new Scene(2).frame(1.6, 7, "aaaaaa").blocks("roof", "a", Scene.RATE / 10);
    for (IqBlock block : blocks) {
      ByteBuffer floats =
          ByteBuffer.allocate(4 * block.getSamples().remaining()).order(ByteOrder.LITTLE_ENDIAN);
      for (byte sample : block.getSamples().array()) {
        floats.putFloat(block.getFirstSample() == Scene.RATE / 5 ? value : sample / 128f);
      }
      block.setFormat("cf32");
      block.setSamples(floats.flip());
      block.setPosition(new Position((double) value, 0.0, null));
    }

    try (Bench bench = new Bench()) {
      assertThat(bench.send(blocks).payloads()).containsExactly("aaaaaa");
      assertThat(bench.lines()).noneMatch(line -> line.matches(".*(NaN|Infinity).*"));
    }
  }

  @Test
  void aRuleFilesWordsCannotMakeAResultTooLargeForKafka() {
    Alert alert = Alerts.gap(Scene.block("roof", "a", 0, new byte[0]), 0, 1, 1);
    String words = "\u0001".repeat(500_000);
    alert.setMessage(words);
    alert.setAssumptions(List.of("short", words, words));
    List<Letter> letters = new ArrayList<>();

    Encoder.alerts(true).flatMap(alert, new ListCollector<>(letters));

    assertThat(letters)
        .extracting(Letter::topic)
        .containsExactly(Topics.ALERTS, "chirpwatch.alerts.json");
    assertThat(letters).allMatch(letter -> letter.value().length < 50_000);
    assertThat(new String(letters.get(1).value(), UTF_8)).contains(alert.getId(), "\"short\"");
    assertThat(alert.getMessage()).isEqualTo(words);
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
      bench.idle(LiveListenOperator.TICKS_UNTIL_RETIRED);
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
      harness.processElement(new Rejection("(rules)", Scene.START, "c", "bad"), 0);
      assertThat(harness.extractOutputValues())
          .last()
          .extracting(Alert::getSensor)
          .isEqualTo("(rules)");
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

  /** A block whose first field (1) or whose samples (2) claim a length, and which ends there. */
  private static byte[] claiming(int field, long length) {
    byte[] whole = spoiled(block -> {});
    int at = field == 1 ? 10 : new String(whole, ISO_8859_1).indexOf("cs8") + 3;
    byte[] value = Arrays.copyOf(whole, at + 10);
    BinaryData.encodeLong(length, value, at);
    return value;
  }

  private static byte[] spoiled(Consumer<IqBlock> change) {
    IqBlock block = Scene.block("roof", "a", 0, new byte[4096]);
    change.accept(block);
    return Codec.IQ.encode(block);
  }
}
