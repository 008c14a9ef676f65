package io.chirpwatch.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.chirpwatch.app.kafka.BrokerAddress;
import io.chirpwatch.app.kafka.TopicReader;
import io.chirpwatch.schemas.Topics;
import java.io.IOException;
import java.io.OutputStream;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ShortBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each kind of radio, through {@code sensor} into the real broker and job. */
@Tag("slow")
class RadiosTest {
  private static final int SAMPLES = 1_600_000;

  @TempDir static Path scratch;
  private static Child serve;
  private static byte[] town;
  private static List<String> payloads;

  @BeforeAll
  static void start() throws Exception {
    Run.of("synth", scratch.resolve("town"), "--seconds", SAMPLES / 1e6).succeeded();
    town = Files.readAllBytes(scratch.resolve("town.sigmf-data"));
    JsonNode meta = new ObjectMapper().readTree(scratch.resolve("town.sigmf-meta").toFile());
    payloads = meta.findValuesAsText("core:comment");
    assertThat(payloads).hasSize(2);
    serve = Child.serve(scratch, scratch.resolve("data"), "--kafka-port", 0);
  }

  @AfterAll
  static void stop() {
    if (serve != null) {
      serve.close();
    }
  }

  /** The town's 16-bit samples, as a radio's program writes them. */
  private static byte[] as(String format, boolean swapped) {
    ShortBuffer values = ByteBuffer.wrap(town).order(ByteOrder.LITTLE_ENDIAN).asShortBuffer();
    int size = Integer.parseInt(format.substring(2)) / 8;
    ByteBuffer out = ByteBuffer.allocate(values.limit() * size).order(ByteOrder.LITTLE_ENDIAN);
    for (int i = 0; i < values.limit(); i++) {
      short value = values.get(swapped ? i ^ 1 : i);
      switch (format) {
        case "cu8" -> out.put((byte) ((value >> 8) + 128));
        case "cs8" -> out.put((byte) ((value + 128) >> 8));
        case "cs16" -> out.putShort(value);
        default -> out.putFloat(value / 32767f);
      }
    }
    return out.array();
  }

  private static Child sensor(String source, String id, String options) throws IOException {
    List<Object> args = new ArrayList<>(List.of("sensor", source, "--id", id));
    args.addAll(List.of("--rate=1M", "--center=868.2M", "--kafka", serve.kafka()));
    args.addAll(List.of(options.split(" ")));
    return Child.light(scratch, args.toArray());
  }

  private static List<String> heard(String id, int count) throws Exception {
    return Results.await(serve, "frames", id, count).stream()
        .filter(frame -> !frame.get("inverted").asBoolean())
        .map(frame -> frame.get("payload").asText())
        .toList();
  }

  private static List<Long> gaps(String id) throws IOException {
    return Results.tail(serve, "alerts", id).stream()
        .filter(alert -> alert.get("rule").asText().equals("gap"))
        .map(alert -> alert.get("measured").asLong())
        .toList();
  }

  @ParameterizedTest
  @CsvSource({
    "rtl_sdr, cu8, false",
    "hackrf_transfer, cs8, false",
    "rx_sdr -F CS16, cs16, false",
    "rx_sdr -F CF32, cf32, true"
  })
  void aPipeGivesTheFramesThatWereSent(String id, String format, boolean swapped) throws Exception {
    String options = "--full-scale-dbm=-20 --position=52.5,13.4 --format=" + format;
    try (Child sensor = sensor("-", id, options + (swapped ? " --swap-iq" : ""))) {
      try (OutputStream pipe = sensor.in()) {
        pipe.write(as(format, swapped));
      }
      assertThat(sensor.exitStatus()).as(sensor.err()).isZero();
      assertThat(sensor.err()).contains("Sent 1,600,000 samples").doesNotContain("warning");
    }
    assertThat(heard(id, 2)).isEqualTo(payloads);
    JsonNode spectrum = Results.await(serve, "spectra", id, 1).get(0);
    assertThat(spectrum.get("full_scale_dbm").asDouble()).isEqualTo(-20);
    assertThat(spectrum.at("/position/longitude_deg").asDouble()).isEqualTo(13.4);
  }

  @Test
  void aHackRfTakenForAnRtlSdrIsWarnedOf() throws Exception {
    try (Child sensor = sensor("-", "mistaken", "--format=cu8")) {
      try (OutputStream pipe = sensor.in()) {
        pipe.write(as("cs8", /* swapped= */ false), 0, 1 << 20);
      }
      assertThat(sensor.exitStatus()).as(sensor.err()).isZero();
      assertThat(sensor.err()).contains("warning: ", "cs8", "--format");
    }
  }

  @Test
  void rtlTcpIsTunedAtEachConnectionAndItsBreakIsAGap() throws Exception {
    try (RtlTcpServer server = new RtlTcpServer();
        Child sensor = sensor(server.address(), "tcp", "--gain=28.5 --ppm=-3 --swap-iq")) {
      for (int connection = 1; connection <= 2; connection++) {
        try (Socket client = server.accept()) {
          assertThat(RtlTcpServer.greet(client, 5))
              .containsExactly("5=-3", "2=1000000", "1=868200000", "3=1", "4=285");
          client.getOutputStream().write(as("cu8", /* swapped= */ true));
        }
      }
      server.accept().close();

      assertThat(sensor.terminate()).as(sensor.err()).isZero();
      assertThat(sensor.err()).contains("reconnecting", "is back", "Sent 3,200,000 samples");
    }
    assertThat(heard("tcp", 4))
        .isEqualTo(Stream.of(payloads, payloads).flatMap(List::stream).toList());
    serve.await("the gap", () -> !gaps("tcp").isEmpty());
    List<JsonNode> frames = Results.tail(serve, "frames", "tcp");
    long apart =
        frames.get(2).get("start_sample").asLong() - frames.get(0).get("start_sample").asLong();
    assertThat(gaps("tcp")).hasSize(1);
    assertThat(gaps("tcp").get(0)).isCloseTo(apart - SAMPLES, within(2L));
  }

  @Test
  void withTheBrokerAwayAFileWaitsAndARadioShowsItsLoss() throws Exception {
    Path file = scratch.resolve("long.cs16");
    try (OutputStream out = Files.newOutputStream(file)) {
      for (int turn = 0; turn < 4; turn++) {
        out.write(town);
      }
    }
    String port = serve.kafka().replaceFirst(".*:", "");
    AtomicBoolean enough = new AtomicBoolean();
    TopicReader iq = new TopicReader(new BrokerAddress(serve.kafka()), List.of(Topics.IQ), false);
    try (Child radio = sensor("-", "radio", "--format=cs16 --buffer=8");
        Child recorded = sensor(file.toString(), "file", "--realtime")) {
      FutureTask<Long> written = new FutureTask<>(playInRealTime(radio.in(), enough));
      new Thread(written).start();
      awaitBlocks(iq, "radio", "file");
      serve.close();
      radio.await("a loss", () -> radio.err().contains("dropped"));
      serve = Child.serve(scratch, scratch.resolve("data"), "--kafka-port", port);
      enough.set(true);

      assertThat(recorded.exitStatus()).as(recorded.err()).isZero();
      assertThat(radio.exitStatus()).as(radio.err()).isZero();
      long sent = Long.parseLong(radio.err().replaceAll("(?s).*Sent | samples .*|,", ""));
      long lost = written.get() - sent;
      assertThat(lost).isPositive();
      serve.await("the gaps", () -> gaps("radio").stream().mapToLong(n -> n).sum() == lost);
    }
    assertThat(heard("radio", 2)).containsAll(payloads);
    assertThat(heard("file", 8)).hasSize(8).hasSameElementsAs(payloads);
    assertThat(gaps("file")).isEmpty();
  }

  private static void awaitBlocks(TopicReader iq, String... sensors) throws Exception {
    Set<String> missing = new HashSet<>(List.of(sensors));
    try (iq) {
      serve.await(
          "blocks from " + missing,
          () -> {
            iq.poll(Duration.ofMillis(100))
                .forEach(block -> missing.remove(new String(block.key(), StandardCharsets.UTF_8)));
            return missing.isEmpty();
          });
    }
  }

  /** Writes the town again and again, and returns the number of samples. */
  private static Callable<Long> playInRealTime(OutputStream pipe, AtomicBoolean enough) {
    return () -> {
      int step = SAMPLES / 16;
      long written = 0;
      try (pipe) {
        for (; !enough.get(); written += step) {
          pipe.write(town, (int) (written % SAMPLES) * 4, step * 4);
          TimeUnit.MICROSECONDS.sleep(step);
        }
      }
      return written;
    };
  }

  @Test
  void theManualsPythonPublisherIsHeard() throws Exception {
    assumeTrue(isInstalled("kcat") && isInstalled("python3"), "kcat or python3 is absent");
    String script =
        Files.readString(Path.of("../docs/sensors.md")).split("```python\n")[1].split("```")[0];
    Process python =
        new ProcessBuilder("python3", "-c", script, serve.kafka(), "python", "1e6", "868.2e6")
            .redirectErrorStream(true)
            .redirectInput(Files.write(scratch.resolve("town.cu8"), as("cu8", false)).toFile())
            .start();

    assertThat(python.getInputStream()).isEmpty();
    assertThat(python.waitFor()).isZero();
    assertThat(heard("python", 2)).isEqualTo(payloads);
  }

  private static boolean isInstalled(String program) {
    return Stream.of(System.getenv("PATH").split(":"))
        .anyMatch(folder -> Files.isExecutable(Path.of(folder, program)));
  }
}
