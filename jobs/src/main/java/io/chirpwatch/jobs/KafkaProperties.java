package io.chirpwatch.jobs;

import io.chirpwatch.radio.text.EditedText;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.config.SaslConfigs;
import org.apache.kafka.common.config.types.Password;
import org.apache.kafka.common.security.JaasContext;
import org.jspecify.annotations.Nullable;

/**
 * Reads an operator's settings for Kafka's clients, such as those of TLS and SASL.
 *
 * <p>Kafka quotes what it cannot parse, and logs the keys that it does not know, and a slip of the
 * pen can put a password in either. So the file is checked here, by errors that quote no value.
 */
public final class KafkaProperties {
  private static final int MAX_FILE_BYTES = 1 << 20;
  private static final Pattern KEY = Pattern.compile("[A-Za-z][\\w-]*(\\.[\\w-]+)*");
  private static final Pattern CONTINUED = Pattern.compile("(?<!\\\\)(\\\\\\\\)*\\\\$");
  private static final Pattern SECRET_SETTING =
      Pattern.compile("(?i)(password|secret|sasl\\.jaas\\.config|ssl\\.keystore\\.key)\\s*[=:]");

  /** What order, exactly-once delivery and the records' form rest on. */
  private static final Set<String> RESERVED =
      Set.of(
          ProducerConfig.ACKS_CONFIG,
          ProducerConfig.RETRIES_CONFIG,
          ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG,
          ProducerConfig.MAX_IN_FLIGHT_REQUESTS_PER_CONNECTION,
          ProducerConfig.TRANSACTIONAL_ID_CONFIG,
          ProducerConfig.PARTITIONER_CLASS_CONFIG,
          ProducerConfig.PARTITIONER_IGNORE_KEYS_CONFIG,
          ProducerConfig.KEY_SERIALIZER_CLASS_CONFIG,
          ProducerConfig.VALUE_SERIALIZER_CLASS_CONFIG,
          ConsumerConfig.KEY_DESERIALIZER_CLASS_CONFIG,
          ConsumerConfig.VALUE_DESERIALIZER_CLASS_CONFIG,
          ConsumerConfig.ISOLATION_LEVEL_CONFIG,
          ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG,
          ConsumerConfig.AUTO_OFFSET_RESET_CONFIG);

  private KafkaProperties() {}

  /**
   * Reads a properties file in any encoding, less the settings that Chirpwatch must choose itself.
   *
   * @throws IllegalArgumentException if it is missing or malformed; the message holds no value
   */
  public static Properties read(Path file) {
    List<String> lines = text(file).lines().map(String::strip).toList();
    Properties properties = new Properties();
    for (int next = 0; next < lines.size(); ) {
      String place = file + ", line " + (next + 1);
      String line = lines.get(next++);
      if (line.startsWith("#") || line.startsWith("!")) {
        continue;
      }
      StringBuilder setting = new StringBuilder(line);
      while (CONTINUED.matcher(line).find() && next < lines.size()) {
        line = lines.get(next++);
        setting.append('\n').append(line);
      }
      usable(parse(setting.toString(), place))
          .forEach((key, value) -> properties.setProperty(key, checked(key, value, place)));
    }
    return properties;
  }

  /** All but the settings that Chirpwatch must choose itself. */
  static Map<String, String> usable(Properties properties) {
    Map<String, String> usable = new HashMap<>();
    properties.stringPropertyNames().forEach(key -> usable.put(key, properties.getProperty(key)));
    usable.keySet().removeAll(RESERVED);
    return Map.copyOf(usable);
  }

  private static String text(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(MAX_FILE_BYTES + 1);
      if (bytes.length > MAX_FILE_BYTES) {
        throw new IllegalArgumentException(file + " is too large to be a properties file");
      }
      return EditedText.decode(bytes).replace('\u00a0', ' ');
    } catch (IOException e) {
      String why =
          Files.isDirectory(file)
              ? "it is a folder"
              : Files.exists(file) ? "permission denied" : "no such file";
      throw new IllegalArgumentException("cannot read " + file + ": " + why);
    }
  }

  private static Properties parse(String setting, String place) {
    Properties parsed = new Properties();
    try {
      parsed.load(new StringReader(setting));
    } catch (IOException | IllegalArgumentException e) {
      throw new IllegalArgumentException(place + " has a bad \\u escape; write a backslash twice");
    }
    return parsed;
  }

  private static String checked(String key, String value, String place) {
    ConfigDef.ConfigKey known = definition(key);
    if (known == null && (!KEY.matcher(key).matches() || value.isEmpty())) {
      throw new IllegalArgumentException(
          place + " is not KEY=VALUE; if it continues the line before, end that with a backslash");
    }
    if (known == null || known.type != ConfigDef.Type.PASSWORD) {
      if (SECRET_SETTING.matcher(value).find() && !key.endsWith(SaslConfigs.SASL_JAAS_CONFIG)) {
        throw new IllegalArgumentException(
            place + " runs on into a secret; give each setting a line of its own");
      }
    }
    // A config provider fills in ${...} later.
    if (known != null && !value.contains("${")) {
      checkValue(known, value, place);
    }
    return value;
  }

  private static void checkValue(ConfigDef.ConfigKey key, String value, String place) {
    try {
      Object parsed = ConfigDef.parseType(key.name, value, key.type);
      if (key.validator != null) {
        key.validator.ensureValid(key.name, parsed);
      }
    } catch (ConfigException e) {
      Object wanted = key.validator == null ? key.type : key.validator;
      throw new IllegalArgumentException(
          "%s: Kafka does not accept this %s; it takes %s".formatted(place, key.name, wanted));
    }
    if (key.name.equals(SaslConfigs.SASL_JAAS_CONFIG)) {
      try {
        JaasContext.loadClientContext(Map.of(key.name, new Password(value)));
      } catch (IllegalArgumentException | KafkaException e) {
        throw new IllegalArgumentException(
            "%s: %s is not of the form MODULE required username=\"NAME\" password=\"WORD\";"
                .formatted(place, key.name));
      }
    }
  }

  private static ConfigDef.@Nullable ConfigKey definition(String key) {
    for (ConfigDef client :
        List.of(
            ProducerConfig.configDef(),
            ConsumerConfig.configDef(),
            AdminClientConfig.configDef())) {
      if (client.configKeys().containsKey(key)) {
        return client.configKeys().get(key);
      }
    }
    return null;
  }
}
