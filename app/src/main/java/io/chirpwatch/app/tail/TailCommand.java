package io.chirpwatch.app.tail;

import io.chirpwatch.app.cli.CommandException;
import io.chirpwatch.app.kafka.BrokerMixin;
import io.chirpwatch.app.kafka.TopicReader;
import io.chirpwatch.schemas.Codec;
import io.chirpwatch.schemas.JsonLines;
import io.chirpwatch.schemas.Topics;
import io.chirpwatch.schemas.UnreadableRecordException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code tail} command. */
@Command(
    name = "tail",
    description = "Print committed frames, alerts, spectra or dead letters as JSON lines.",
    sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
public final class TailCommand implements Callable<Integer> {
  private static final Duration POLL = Duration.ofMillis(100);

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "KIND", description = "frames, alerts, spectra or dead-letters.")
  private String kind;

  @Mixin private BrokerMixin broker;

  @Option(
      names = "--from-start",
      description = "Begin with the oldest record kept, not with the next one.")
  private boolean fromStart;

  @Option(
      names = "--idle-exit",
      paramLabel = "SECONDS",
      description = "Exit once no record has come for this long.")
  private double idleExitS = Double.POSITIVE_INFINITY;

  @Override
  public Integer call() throws InterruptedException {
    if (!(idleExitS >= 0)) {
      throw CommandException.usage("--idle-exit is " + idleExitS + "; give 0 or more seconds");
    }
    return switch (kind) {
      case "frames" -> follow(Topics.FRAMES, Codec.FRAMES);
      case "alerts" -> follow(Topics.ALERTS, Codec.ALERTS);
      case "spectra" -> follow(Topics.SPECTRA, Codec.SPECTRA);
      case "dead-letters" -> follow(Topics.DEAD_LETTERS, Codec.DEAD_LETTERS);
      default ->
          throw CommandException.usage(
              "cannot tail '" + kind + "'; use frames, alerts, spectra or dead-letters");
    };
  }

  private int follow(String topic, Codec<?> codec) throws InterruptedException {
    PrintWriter out = spec.commandLine().getOut();
    try (TopicReader reader = new TopicReader(broker.address(), List.of(topic), fromStart)) {
      long idleSince = System.nanoTime();
      // An error on the output is its reader leaving, as head(1) does.
      while (!out.checkError()) {
        ConsumerRecords<byte[], byte[]> records = reader.poll(POLL);
        records.forEach(record -> print(record, codec, out));
        if (!records.isEmpty()) {
          idleSince = System.nanoTime();
        } else if ((System.nanoTime() - idleSince) / 1e9 >= idleExitS && reader.isAtEnd()) {
          break;
        }
      }
    }
    return ExitCode.OK;
  }

  private void print(ConsumerRecord<byte[], byte[]> record, Codec<?> codec, PrintWriter out) {
    try {
      byte[] value = Objects.requireNonNullElse(record.value(), new byte[0]);
      out.println(JsonLines.render(codec.decode(value)));
    } catch (UnreadableRecordException e) {
      spec.commandLine()
          .getErr()
          .printf(
              "warning: skipped offset %d of %s-%d: %s%n",
              record.offset(), record.topic(), record.partition(), e.getMessage());
    }
  }
}
