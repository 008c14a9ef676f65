package io.chirpwatch.app.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.chirpwatch.jobs.LocalFlink;
import io.chirpwatch.jobs.ReplayJob;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.DeploymentOptions;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code ReplayJob.main}, on files that only a Flink file system reaches. */
class StoreReplayTest {
  @TempDir Path root;
  private Forms forms;

  /** Stands where Flink's client does, on a cluster whose settings ask for checkpoints. */
  private static final class Client extends StreamExecutionEnvironment {
    static void connect() {
      initializeContextEnvironment(
          unused ->
              new StreamExecutionEnvironment(
                  LocalFlink.configuration()
                      .set(DeploymentOptions.TARGET, "local")
                      .set(DeploymentOptions.ATTACHED, true)
                      .set(CoreOptions.DEFAULT_PARALLELISM, 3)
                      .set(CheckpointingOptions.CHECKPOINTING_INTERVAL, Duration.ofMillis(10))));
    }

    static void disconnect() {
      resetContextEnvironment();
    }
  }

  @BeforeEach
  void connect() throws IOException {
    Store.root = root;
    Store.fails = (request, name) -> false;
    forms = new Forms(root.resolve("in"));
    Client.connect();
  }

  @AfterEach
  void disconnect() {
    Client.disconnect();
  }

  @Test
  void everyFormGivesTheLocalResultsOnceThoughTasksFail() throws Exception {
    List<String> sensors = forms.writeAll();
    String gap = "}, {\"core:sample_start\": 25000, \"core:global_index\": 26000";
    forms.sigMf("gap at 12:00 100%", "ci8", "", gap, forms.samples("i8"));
    Files.write(root.resolve("in/empty.cu8"), new byte[0]);
    Thread client = Thread.currentThread();
    AtomicInteger reads = new AtomicInteger();
    AtomicInteger renames = new AtomicInteger();
    // One task fails amid a file, and another once two of the three results are in place.
    Store.fails =
        (request, name) ->
            Thread.currentThread() != client
                && (request.equals("read")
                    ? reads.incrementAndGet() == 1000
                    : renames.incrementAndGet() == 3);

    replay("--full-scale-dbm", "-30");

    assertThat(reads).hasValueGreaterThan(1000);
    assertThat(renames).hasValueGreaterThan(3);
    Client.disconnect();
    Replay local = Replay.into(root.resolve("local"), root.resolve("in"), "--full-scale-dbm=-30");
    assertThat(local.records("frames")).hasSameSizeAs(sensors);
    assertThat(local.records("alerts")).hasSize(1);
    for (String name : ReplayJob.FILES) {
      assertThat(root.resolve("out/" + name)).hasSameBinaryContentAs(local.folder().resolve(name));
    }
    assertThat(root.resolve("out").toFile().list())
        .containsExactlyInAnyOrder("frames.jsonl", "alerts.jsonl", "spectra.jsonl", "refused.txt");
    assertThat(root.resolve("out/refused.txt"))
        .content()
        .startsWith(Store.URL + "/in/empty.cu8: the file is empty");
  }

  @Test
  void anothersFileStaysWhetherItCameBeforeTheJobOrDuringIt() throws IOException {
    forms.sigMf("roof", "ci8", "", "", forms.samples("i8"));
    Path theirs = Files.createDirectory(root.resolve("out")).resolve("frames.jsonl");
    Store.fails =
        (request, name) -> {
          try {
            return name.equals("roof.sigmf-meta") && Files.writeString(theirs, "mine") == null;
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        };

    assertThatThrownBy(this::replay).rootCause().hasMessageContaining("frames.jsonl exists");
    assertThatThrownBy(this::replay).hasMessageContaining("frames.jsonl exists");
    assertThat(theirs).hasContent("mine");
  }

  @Test
  void anEarlierJobsRefusalsCannotPassForThisOnes() throws IOException {
    forms.sigMf("roof", "ci8", "", "", forms.samples("i8"));
    Files.writeString(Files.createDirectory(root.resolve("out")).resolve("refused.txt"), "old");

    assertThatThrownBy(this::replay).hasMessageContaining("refused.txt exists");
  }

  @Test
  void wrongArgumentsAreNamedBeforeAnythingIsWritten() {
    assertThatThrownBy(() -> ReplayJob.main(new String[0])).hasMessageContaining("usage");
    assertThatThrownBy(this::replay).hasMessageContaining("holds no captures");
    assertThatThrownBy(() -> replay("--rate", "fast")).hasMessageContaining("--rate");
    assertThatThrownBy(() -> replay("--from", "2026-01-01")).hasMessageContaining("[from]");
    assertThatThrownBy(() -> replay("--kafka", "127.0.0.1:1", "--from", "2026-01-01"))
        .hasMessageContaining("[input]");
    assertThat(root.resolve("out")).doesNotExist();
  }

  private void replay(String... more) throws Exception {
    String[] files = {"--input", Store.URL + "/in", "--out", Store.URL + "/out"};
    ReplayJob.main(Stream.of(files, more).flatMap(Stream::of).toArray(String[]::new));
  }
}
