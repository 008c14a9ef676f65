package io.chirpwatch.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A full disk ends a command with one line, and costs nothing that was committed. */
@Tag("slow")
class FullDiskTest {
  @TempDir Path scratch;

  @Test
  void serveStopsAndResumesOnceThereIsRoom() throws Exception {
    int port = Child.freePort();
    try (SmallDisk disk = new SmallDisk(scratch, 200)) {
      Path data = disk.resolve("data");
      try (Child first = Trial.serve(scratch, data, "--kafka-port", port).running();
          Trial trial = new Trial(scratch, first.kafka())) {
        trial.checkpointIn(2);
        // Held still, it gets no warning, and its next writes fail.
        first.signal("STOP");
        disk.fillBut(0);
        trial.playInto(3);
        first.signal("CONT");
        assertEnds(first, "the disk of", "is full");
        disk.fillBut(0);
        Run.of("serve", "--data", data, "--port=0", "--kafka-port=0").failedInOneLine(1, "is full");
        disk.free();

        try (Child second = Trial.serve(scratch, data, "--kafka-port", port).running()) {
          trial.finishesAsUndisturbed();

          ProcessBuilder tail =
              Child.java(
                  Child.CLASS_PATH,
                  Child.LIGHT,
                  Main.class,
                  "tail",
                  "spectra",
                  "--from-start",
                  "--kafka",
                  second.kafka());
          try (SmallDisk other = new SmallDisk(scratch, 1)) {
            other.fillBut(4096);
            try (Child cutShort =
                Child.of(scratch, tail.redirectOutput(other.resolve("out").toFile()))) {
              cutShort.ended().failedInOneLine(1, "standard output", "full");
            }
          }
        }
      }
    }
  }

  @Test
  void serveThatFillsItsOwnDiskStopsAndGoesOnWithALowerLimit() throws Exception {
    Path silence = Files.write(scratch.resolve("silence_868.1M_2000k.cf32"), new byte[100 << 20]);
    try (SmallDisk disk = new SmallDisk(scratch, 400)) {
      Path data = disk.resolve("data");
      try (Child serve = Trial.serve(scratch, data, "--kafka-port=0", "--keep=128").running()) {
        Run.of("sensor", silence, "--kafka", serve.kafka()).succeeded();
        disk.fillBut(60 << 20);
        assertEnds(serve, "the disk of", "is full");
      }
      disk.fillBut(60 << 20);
      try (Child serve = Trial.serve(scratch, data, "--kafka-port=0", "--keep=16").running()) {
        assertThat(data.toFile().getUsableSpace()).isGreaterThan(64 << 20);
        assertThat(serve.terminate()).as(serve.err()).isZero();
      }
    }
  }

  @Test
  void serveWhoseBrokerCannotWriteForAnyReasonSaysSo() throws Exception {
    Path data = scratch.resolve("data");
    try (Child serve = Trial.serve(scratch, data, "--kafka-port=0").running()) {
      Files.move(data.resolve("kafka"), data.resolve("elsewhere"));

      assertEnds(serve, "Kafka cannot go on", "serve.log");
    }
  }

  private static void assertEnds(Child serve, String... words) throws Exception {
    assertThat(serve.exitStatus()).as(serve.err()).isEqualTo(1);
    List<String> lines =
        serve.err().lines().dropWhile(line -> !line.contains("Ctrl-C")).skip(1).toList();
    assertThat(lines).singleElement().asString().startsWith("chirpwatch: ").contains(words);
  }

  @Test
  void replayAndSynthLeaveNoHalfResult() throws Exception {
    Path capture =
        Files.write(scratch.resolve("north_868.1M_250k.cs16"), Street.samples(0, 0, Street.BLOCKS));
    try (SmallDisk disk = new SmallDisk(scratch, 1)) {
      Run.of("synth", disk.resolve("town"), "--seconds=1").failedInOneLine(1, "No space left");
      assertThat(disk.resolve("")).isEmptyDirectory();

      disk.fillBut(16 << 10);
      try (Child replay = Child.light(scratch, "replay", capture, "--out", disk.resolve("out"))) {
        assertThat(replay.exitStatus()).isEqualTo(1);
        assertThat(replay.err().lines().filter(line -> !line.startsWith("Replaying")))
            .singleElement()
            .asString()
            .startsWith("chirpwatch: ")
            .contains("No space left");
      }
      assertThat(disk.resolve("out")).isDirectoryNotContaining("glob:**{.jsonl,.replaying-*}");
    }
  }
}
