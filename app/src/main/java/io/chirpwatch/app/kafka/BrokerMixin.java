package io.chirpwatch.app.kafka;

import io.chirpwatch.app.cli.CommandException;
import io.chirpwatch.jobs.KafkaProperties;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Properties;
import org.apache.kafka.clients.CommonClientConfigs;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** The options that tell a command where the broker is, and how to talk to it. */
public final class BrokerMixin {
  private static final String DEFAULT = "localhost:" + BrokerAddress.DEFAULT_PORT;

  @Option(
      names = "--kafka",
      paramLabel = "HOST:PORT",
      converter = BrokerAddress.Converter.class,
      description = "The Kafka broker. Default: that of a 'serve' here, " + DEFAULT + ".")
  private @Nullable BrokerAddress named;

  @Option(
      names = "--kafka-properties",
      paramLabel = "FILE",
      description = "Settings for Kafka's clients, such as those of TLS and SASL.")
  private @Nullable Path file;

  private @Nullable Properties properties;

  /** Whether either option is given. */
  public boolean isGiven() {
    return named != null || file != null;
  }

  /** The broker that the user named, or the default one. */
  public BrokerAddress address() {
    return named().orElseGet(() -> new BrokerAddress(DEFAULT, properties()));
  }

  /** The broker that {@code --kafka} names, or else the file's {@code bootstrap.servers}. */
  public Optional<BrokerAddress> named() {
    return Optional.ofNullable(named)
        .or(this::namedInFile)
        .map(broker -> new BrokerAddress(broker.servers(), properties()));
  }

  private Optional<BrokerAddress> namedInFile() {
    String key = CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG;
    try {
      return Optional.ofNullable(properties().getProperty(key))
          .map(new BrokerAddress.Converter()::convert);
    } catch (TypeConversionException e) {
      throw CommandException.usage(file + ": " + key + " is not HOST:PORT");
    }
  }

  /** The file is read once, since it may be a pipe. */
  private Properties properties() {
    if (properties == null) {
      try {
        properties = file == null ? new Properties() : KafkaProperties.read(file);
      } catch (IllegalArgumentException e) {
        throw CommandException.usage(String.valueOf(e.getMessage()));
      }
    }
    return properties;
  }
}
