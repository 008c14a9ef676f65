package io.chirpwatch.app;

import static org.assertj.core.api.Assertions.assertThat;

import io.chirpwatch.app.cli.Logs;
import io.chirpwatch.app.dashboard.Site;
import io.chirpwatch.app.kafka.BrokerAddress;
import io.chirpwatch.app.kafka.TopicReader;
import io.chirpwatch.jobs.KafkaProperties;
import io.chirpwatch.schemas.Topics;
import java.io.IOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every command, against a broker that demands a client certificate and a password. */
@Tag("slow")
class SecurityTest {
  @TempDir static Path scratch;
  private static Credentials credentials;
  private static OutsideBroker broker;
  private static Path capture;

  @BeforeAll
  static void start() throws Exception {
    credentials = new Credentials(scratch);
    broker = new OutsideBroker(scratch, credentials);
    capture =
        Files.write(scratch.resolve("north_868.1M_250k.cs16"), Street.samples(0, 0, Street.BLOCKS));
  }

  @AfterAll
  static void stop() {
    Logs.off();
    broker.close();
  }

  @Test
  void everyCommandWorksAndKeepsTheSecrets() throws Exception {
    // As another program's file might be, with settings that only suit that.
    Path file =
        credentials.file(
            "bootstrap.servers=" + broker.secure(),
            "group.id=theirs",
            "acks=0",
            "transactional.id=theirs",
            "key.serializer=com.example.Theirs",
            "compression.type=lz4",
            "session.timeout.ms=45000");
    String option = "--kafka-properties=" + file;
    Path data = scratch.resolve("data");
    try (Child serve = Trial.serve(scratch, data, option).running()) {
      run("sensor", capture, "--id=north", option).succeeded();
      serve.await(
          "the frames",
          () ->
              run("tail", "frames", "--from-start", "--idle-exit=0", option)
                      .succeeded()
                      .out()
                      .lines()
                      .count()
                  == Street.TURNS);
      Path out = data.resolve("replayed");
      run("replay", "--from=1970-01-01T00:00:00Z", "--out", out, option).succeeded();
      assertThat(Results.read(out, "frames")).hasSize(Street.TURNS);
      run("rules", "publish", "--detector=peak", option).succeeded();
      assertThat(run("rules", "show", option).out())
          .isEqualTo(run("rules", "show", "--detector=peak").out());
      run("rules", "reset", option).succeeded();

      assertThat(serve.terminate()).as(serve.err()).isZero();
      assertThat(serve.out() + serve.err()).doesNotContain("warning", Credentials.SECRET);
    }
    // With the job stopped: this serve is too slow for the city, and would be late to its
    // savepoint.
    assertDashboardReads(option);
    assertSimulateSends(option);
    assertHoldsNoSecret(data);
    assertThat(new BrokerAddress(broker.secure(), KafkaProperties.read(file)))
        .hasToString(broker.secure());
  }

  private static void assertDashboardReads(String option) throws Exception {
    int port = Child.freePort();
    Site site = new Site(URI.create("http://127.0.0.1:" + port));
    try (Child dashboard = Child.light(scratch, "dashboard", "--port", port, option)) {
      dashboard.await("the topics", () -> dashboard.err().contains("Up to date"));
      assertThat(site.json("/api/sensors").toString()).contains("north");
      assertThat(dashboard.err() + site.json("/api/status")).doesNotContain(Credentials.SECRET);
    }
  }

  private static void assertSimulateSends(String option) throws Exception {
    try (TopicReader iq = new TopicReader(broker.open(), List.of(Topics.IQ), false);
        Child simulate = Child.light(scratch, "simulate", option)) {
      simulate.await("samples", () -> !iq.poll(Duration.ofMillis(100)).isEmpty());
      assertThat(simulate.err()).doesNotContain(Credentials.SECRET);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sensor CAPTURE",
        "tail frames",
        "rules show",
        "rules reset",
        "simulate",
        "dashboard --port=0",
        "replay --from=1970-01-01T00:00:00Z --out DATA",
        "serve --port=0 --data DATA"
      })
  void eachMistakeIsOneLineWithNoSecret(String command) throws Exception {
    Path data = Files.createTempDirectory(scratch, "data");
    List<String> words =
        Stream.of((command + " --kafka " + broker.secure()).split(" "))
            .map(
                word ->
                    word.replace("CAPTURE", capture.toString()).replace("DATA", data.toString()))
            .toList();

    run(words.toArray()).failedInOneLine(1, "demands TLS", "--kafka-properties");
    with(words, scratch.resolve("absent")).failedInOneLine(2, "absent", "no such file");
    with(words, credentials.file(Credentials.PASSWORD)).failedInOneLine(2, "line 9");
    with(words, credentials.file(Credentials.login(Credentials.SECRET)))
        .failedInOneLine(1, "invalid credentials", "password");
    with(words, credentials.file("sasl.mechanism=SCRAM-SHA-256"))
        .failedInOneLine(1, "SCRAM-SHA-512", "mechanism");
    with(words, credentials.file("ssl.truststore.location=" + credentials.store("client")))
        .failedInOneLine(1, "certification path", "ssl.");
    with(words, credentials.file("ssl.keystore.password=" + Credentials.SECRET))
        .failedInOneLine(1, "keystore", "client.p12");
    with(words, credentials.file("ssl.truststore.location=absent.p12"))
        .failedInOneLine(1, "absent.p12", "no such file");
    assertHoldsNoSecret(data);
  }

  @Test
  void aDemandForSaslAloneIsNamedToo() {
    run("tail", "frames", "--kafka", broker.saslOnly()).failedInOneLine(1, "demands SASL");
  }

  private static Run with(List<String> words, Path properties) {
    return run(
        Stream.concat(words.stream(), Stream.of("--kafka-properties", properties)).toArray());
  }

  private static Run run(Object... args) {
    Run run = Run.of(args);
    assertThat(run.out() + run.err()).doesNotContain(Credentials.SECRET);
    return run;
  }

  /** Looks in the log and in the saved state. */
  private static void assertHoldsNoSecret(Path data) throws IOException {
    try (Stream<Path> files = Files.walk(data)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        String bytes = new String(Files.readAllBytes(file), StandardCharsets.ISO_8859_1);
        assertThat(bytes.contains(Credentials.SECRET)).as("a secret in %s", file).isFalse();
      }
    }
  }
}
