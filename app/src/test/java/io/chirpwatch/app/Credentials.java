package io.chirpwatch.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Fresh certificates and a SCRAM user, for a broker that demands both, and for its clients. */
final class Credentials {
  /** Every password here holds this, so it must appear in no output. */
  static final String SECRET = "sw0rdfish";

  static final String PASSWORD = SECRET + "-of-ann";
  static final String STORE_PASSWORD = SECRET + "-of-stores";
  static final String SCRAM_USER = "SCRAM-SHA-512=[name=ann,password=" + PASSWORD + "]";

  private static final String MODULE = "org.apache.kafka.common.security.scram.ScramLoginModule";

  private final Path folder;

  Credentials(Path scratch) throws Exception {
    folder = Files.createTempDirectory(scratch, "credentials");
    for (String owner : List.of("broker", "client")) {
      String options =
          "-genkeypair -keyalg EC -ext san=ip:127.0.0.1 -dname CN=%s -keystore %1$s.p12 -storepass %s";
      Path keytool = Path.of(System.getProperty("java.home"), "bin", "keytool");
      ProcessBuilder command =
          new ProcessBuilder(options.formatted(owner, STORE_PASSWORD).split(" "));
      command.command().add(0, keytool.toString());
      assertThat(command.directory(folder.toFile()).start().waitFor()).isZero();
    }
  }

  String brokerSettings() {
    return stores("broker", "client")
        + """
        listener.name.secure.ssl.client.auth=required
        sasl.enabled.mechanisms=SCRAM-SHA-512
        listener.name.secure.scram-sha-512.sasl.jaas.config=%1$s required;
        listener.name.bare.scram-sha-512.sasl.jaas.config=%1$s required;
        """
            .formatted(MODULE);
  }

  /** A file for {@code --kafka-properties} that is right but for these further lines. */
  Path file(String... lines) throws IOException {
    String text =
        "security.protocol=SASL_SSL\nsasl.mechanism=SCRAM-SHA-512\n"
            + login(PASSWORD)
            + stores("client", "broker")
            + String.join("\n", lines);
    return Files.writeString(Files.createTempFile(folder, "client", ".properties"), text);
  }

  static String login(String password) {
    return "sasl.jaas.config=%s required \\\n  username=\"ann\" password=\"%s\";\n"
        .formatted(MODULE, password);
  }

  /** The key and certificate of {@code broker} or {@code client}. */
  Path store(String owner) {
    return folder.resolve(owner + ".p12");
  }

  private String stores(String own, String trusted) {
    return """
        ssl.keystore.location=%s
        ssl.keystore.password=%3$s
        ssl.truststore.location=%2$s
        ssl.truststore.password=%3$s
        """
        .formatted(store(own), store(trusted), STORE_PASSWORD);
  }
}
