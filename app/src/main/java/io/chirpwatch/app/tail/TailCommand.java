package io.chirpwatch.app.tail;

import io.chirpwatch.app.cli.CommandException;
import io.chirpwatch.app.cli.StandardStreams;
import io.chirpwatch.app.cli.Terminal;
import io.chirpwatch.app.export.Csv;
import io.chirpwatch.app.export.LoRaTap;
import io.chirpwatch.app.export.RecordWriter;
import io.chirpwatch.app.kafka.BrokerMixin;
import io.chirpwatch.app.kafka.TopicReader;
import io.chirpwatch.schemas.Codec;
import io.chirpwatch.schemas.JsonLines;
import io.chirpwatch.schemas.Topics;
import io.chirpwatch.schemas.UnreadableRecordException;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.apache.avro.specific.SpecificRecord;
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
    description = "Print committed frames, alerts, spectra or dead letters, as JSON, CSV or pcap.",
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

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "json, the default; csv, for frames and alerts; or pcap, for frames.")
  private Format format = Format.JSON;

  private enum Format {
    JSON,
    CSV,
    PCAP
  }

  /** Writes a format's header, which waits until the broker has answered. */
  private interface Opener<T> {
    RecordWriter<T> open(PrintWriter out) throws IOException;
  }

  @Override
  public Integer call() throws InterruptedException {
    if (!(idleExitS >= 0)) {
      throw CommandException.usage("--idle-exit is " + idleExitS + "; give 0 or more seconds");
    }
    if (format == Format.PCAP && Terminal.isOn(1)) {
      throw CommandException.usage("pcap is binary; send it to a file, or to 'wireshark -k -i -'");
    }
    return switch (kind) {
      case "frames" ->
          follow(
              Topics.FRAMES,
              Codec.FRAMES,
              Map.of(Format.CSV, Csv::frames, Format.PCAP, text -> pcap()));
      case "alerts" -> follow(Topics.ALERTS, Codec.ALERTS, Map.of(Format.CSV, Csv::alerts));
      case "spectra" -> follow(Topics.SPECTRA, Codec.SPECTRA, Map.of());
      case "dead-letters" -> follow(Topics.DEAD_LETTERS, Codec.DEAD_LETTERS, Map.of());
      default ->
          throw CommandException.usage(
              "cannot tail '" + kind + "'; use frames, alerts, spectra or dead-letters");
    };
  }

  /** Unbuffered, so that Wireshark shows each packet as it comes. */
  private static LoRaTap pcap() throws IOException {
    return new LoRaTap(new FileOutputStream(FileDescriptor.out));
  }

  private <T extends SpecificRecord> int follow(
      String topic, Codec<T> codec, Map<Format, Opener<T>> exports) throws InterruptedException {
    Opener<T> opener =
        format == Format.JSON
            ? text -> value -> text.println(JsonLines.render(value))
            : exports.get(format);
    if (opener == null) {
      throw CommandException.usage(
          kind
              + " have no "
              + format.name().toLowerCase(Locale.ROOT)
              + " form; leave --format out");
    }
    PrintWriter out = spec.commandLine().getOut();
    try (TopicReader reader = new TopicReader(broker.address(), List.of(topic), fromStart)) {
      RecordWriter<T> writer = opener.open(out);
      long idleSince = System.nanoTime();
      // An error on the output is its reader leaving, as head(1) does.
      while (!out.checkError()) {
        ConsumerRecords<byte[], byte[]> records = reader.poll(POLL);
        for (ConsumerRecord<byte[], byte[]> record : records) {
          print(record, codec, writer);
        }
        if (!records.isEmpty()) {
          idleSince = System.nanoTime();
        } else if ((System.nanoTime() - idleSince) / 1e9 >= idleExitS && reader.isAtEnd()) {
          break;
        }
      }
    } catch (IOException e) {
      if (StandardStreams.outIsFile()) {
        throw CommandException.failed("cannot write the output (" + e.getMessage() + ")", e);
      }
    }
    return ExitCode.OK;
  }

  private <T extends SpecificRecord> void print(
      ConsumerRecord<byte[], byte[]> record, Codec<T> codec, RecordWriter<T> writer)
      throws IOException {
    try {
      writer.write(codec.decode(Objects.requireNonNullElse(record.value(), new byte[0])));
    } catch (UnreadableRecordException e) {
      spec.commandLine()
          .getErr()
          .printf(
              "warning: skipped offset %d of %s-%d: %s%n",
              record.offset(), record.topic(), record.partition(), e.getMessage());
    }
  }
}
