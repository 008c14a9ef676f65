package io.chirpwatch.app.load;

import io.chirpwatch.app.cli.CommandException;
import io.chirpwatch.app.kafka.BrokerAddress;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** {@code serve} in a process of its own, watched from outside. Sizes are in MiB. */
final class ServeProcess {
  private static final Pattern BROKER = Pattern.compile("Kafka +(\\S+:\\d+)\\s");
  private static final Pattern HEAP_AFTER_COLLECTION = Pattern.compile("->(\\d+)M\\(");
  private static final Pattern HISTOGRAM_TOTAL = Pattern.compile("(?m)^Total +\\d+ +(\\d+)");
  private static final double MIB = 1 << 20;

  private final Workbench bench;
  private final Path log;
  private final Process process;
  private final BrokerAddress broker;

  /** Starts it, and waits until its job runs. */
  ServeProcess(Workbench bench, List<String> options) throws IOException, InterruptedException {
    this.bench = bench;
    log = bench.file("serve.txt");
    List<String> args =
        new ArrayList<>(List.of("serve", "--data=data", "--port=0", "--kafka-port=0"));
    args.addAll(options);
    process =
        bench.start(
            new Workbench.Jvm("-Xlog:gc:file=gc.txt::filecount=0", /* scalar= */ false), log, args);
    Matcher announced = BROKER.matcher("");
    while (!announced.reset(Files.readString(log)).find()) {
      requireWell();
      Thread.sleep(100);
    }
    broker = new BrokerAddress(announced.group(1));
  }

  BrokerAddress broker() {
    return broker;
  }

  ProcessHandle handle() {
    return process.toHandle();
  }

  /** Figures from a job that has restarted would mislead. */
  void requireWell() throws IOException {
    if (!process.isAlive() || Files.readString(log).contains("the job failed")) {
      throw Workbench.failure("serve failed", log);
    }
  }

  /** What the latest collection left, which includes old garbage. */
  double heapMib() throws IOException {
    return HEAP_AFTER_COLLECTION
        .matcher(Files.readString(bench.file("gc.txt")))
        .results()
        .mapToDouble(match -> Double.parseDouble(match.group(1)))
        .reduce(Double.NaN, (earlier, later) -> later);
  }

  /** What is reachable. This stops the process for a full collection. */
  double liveHeapMib() throws IOException {
    Path jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd");
    Process histogram =
        new ProcessBuilder(jcmd.toString(), "" + process.pid(), "GC.class_histogram")
            .redirectErrorStream(true)
            .start();
    String answer = new String(histogram.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    Matcher total = HISTOGRAM_TOTAL.matcher(answer);
    if (!total.find()) {
      throw CommandException.failed("jcmd did not weigh the heap: " + answer.strip(), null);
    }
    return Long.parseLong(total.group(1)) / MIB;
  }

  /** The size of the latest whole checkpoint; NaN if there is none. */
  double checkpointMib() {
    // File, unlike Files, bears with Flink deleting checkpoints meanwhile.
    return children(bench.file("data/flink-state").toFile())
        .flatMap(ServeProcess::children)
        .mapToDouble(
            checkpoint -> {
              long bytes = children(checkpoint).mapToLong(File::length).sum();
              return new File(checkpoint, "_metadata").exists() ? bytes / MIB : Double.NaN;
            })
        .filter(Double::isFinite)
        .max()
        .orElse(Double.NaN);
  }

  private static Stream<File> children(File folder) {
    return Stream.ofNullable(folder.listFiles()).flatMap(Stream::of);
  }
}
