package io.chirpwatch.app.kafka;

import io.chirpwatch.app.cli.CommandException;
import io.chirpwatch.app.cli.Errors;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.SslAuthenticationException;
import org.apache.kafka.common.utils.Utils;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/**
 * Where a Kafka cluster is, and how to talk to it.
 *
 * @param servers {@code HOST:PORT}, or several with commas between
 * @param properties the operator's settings for every client, which may hold secrets
 */
public record BrokerAddress(String servers, Properties properties) {
  /** The port of {@code serve}'s own broker, unless it is told otherwise. */
  public static final String DEFAULT_PORT = "9092";

  /** How long a broker may take to answer before it counts as unreachable. */
  public static final Duration PATIENCE = Duration.ofSeconds(15);

  /** A cluster that asks for neither TLS nor SASL. */
  public BrokerAddress(String servers) {
    this(servers, new Properties());
  }

  /** The settings that every client starts from. Never print them. */
  public Map<String, Object> clientSettings() {
    Map<String, Object> settings = new HashMap<>();
    settings.put(CommonClientConfigs.ENABLE_METRICS_PUSH_CONFIG, false);
    // The operating system's own buffer sizing is several times faster than Kafka's defaults.
    settings.put(CommonClientConfigs.SEND_BUFFER_CONFIG, -1);
    settings.put(CommonClientConfigs.RECEIVE_BUFFER_CONFIG, -1);
    properties.stringPropertyNames().forEach(key -> settings.put(key, properties.getProperty(key)));
    settings.put(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, servers);
    // A reader in the operator's group would move that group's offsets.
    settings.remove(CommonClientConfigs.GROUP_ID_CONFIG);
    return settings;
  }

  @Override
  public String toString() {
    return servers;
  }

  /** The error for a broker that does not answer. */
  public CommandException unreachable(Throwable cause) {
    String fix =
        isPlainText()
            ? "start 'chirpwatch serve', or correct --kafka"
            : "correct --kafka, or security.protocol in --kafka-properties";
    return CommandException.failed("no Kafka broker answers at " + servers + "; " + fix, cause);
  }

  /** Fails at once if the broker demands TLS or SASL, and the properties ask for neither. */
  void checkProtocol() {
    if (isPlainText()) {
      Optional<String> demand = Demands.of(servers.split(",", -1)[0].strip());
      if (demand.isPresent()) {
        throw CommandException.failed(
            "the broker at %s demands %s; give --kafka-properties FILE, with security.protocol"
                .formatted(servers, demand.get()),
            null);
      }
    }
  }

  private boolean isPlainText() {
    String plain = CommonClientConfigs.DEFAULT_SECURITY_PROTOCOL;
    return properties
        .getProperty(CommonClientConfigs.SECURITY_PROTOCOL_CONFIG, plain)
        .equalsIgnoreCase(plain);
  }

  /** The error for a client that could not be made. */
  CommandException unusable(KafkaException error) {
    // Kafka's innermost words name the file or setting, and their cause says what is wrong with it.
    Throwable own = error;
    while (own.getCause() instanceof KafkaException cause) {
      own = cause;
    }
    String why = own.getMessage() + (own.getCause() == null ? "" : ": " + Errors.rootCause(own));
    return cannotUse(
        why, properties.isEmpty() ? "--kafka" : "--kafka and --kafka-properties", error);
  }

  /** The error for a request that failed. */
  CommandException refused(ExecutionException error) {
    return refused(Errors.rootCause(error), error);
  }

  /** Likewise for a request about one topic, which the broker's answer does not name. */
  CommandException refusedTopic(String topic, Exception error) {
    return refused(topic + ": " + Errors.rootCause(error), error);
  }

  private CommandException refused(String why, Exception error) {
    String check = "--kafka and the broker's log";
    if (error.getCause() instanceof SslAuthenticationException) {
      check = "the certificates that ssl.* names in --kafka-properties";
    } else if (error.getCause() instanceof AuthenticationException) {
      check = "the name, password and mechanism in --kafka-properties";
    } else if (error.getCause() instanceof AuthorizationException) {
      check = "this user's ACLs on the broker";
    }
    return cannotUse(why, check, error);
  }

  private CommandException cannotUse(String why, String check, Throwable cause) {
    return CommandException.failed(
        "cannot use Kafka at %s (%s); check %s".formatted(servers, why, check), cause);
  }

  /** Reads the {@code --kafka} option. */
  public static final class Converter implements ITypeConverter<BrokerAddress> {
    @Override
    public BrokerAddress convert(String text) {
      for (String server : text.split(",", -1)) {
        String trimmed = server.strip();
        Integer port = trimmed.matches(".+:\\d{1,5}") ? Utils.getPort(trimmed) : null;
        if (port == null || port == 0 || port > 0xffff) {
          throw new TypeConversionException(
              "'" + text + "' is not HOST:PORT, such as localhost:" + DEFAULT_PORT);
        }
      }
      return new BrokerAddress(text);
    }
  }
}
