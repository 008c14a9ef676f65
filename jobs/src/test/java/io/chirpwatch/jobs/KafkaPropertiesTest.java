package io.chirpwatch.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class KafkaPropertiesTest {
  private static final String MODULE = "org.apache.kafka.common.security.plain.PlainLoginModule";

  @TempDir Path scratch;

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void aMarkWindowsLineEndsAndTrailingSpacesChangeNothing(String encoding) throws IOException {
    String text =
        """
        \ufeffsecurity.protocol = SASL_SSL
        # Ends in a backslash \\
        sasl.jaas.config=%s required \\
          username="ann" password="pâté";

        ssl.endpoint.identification.algorithm=
        ssl.truststore.location=C:\\\\certs\\\\
        linger.ms=${env:LINGER}
        """
            .formatted(MODULE)
            .replace("\n", " \t\r\n");
    Path file = Files.writeString(scratch.resolve("file"), text, Charset.forName(encoding));

    assertThat(KafkaProperties.read(file))
        .isEqualTo(
            Map.of(
                "security.protocol", "SASL_SSL",
                "sasl.jaas.config", MODULE + " required username=\"ann\" password=\"pâté\";",
                "ssl.endpoint.identification.algorithm", "",
                "ssl.truststore.location", "C:\\certs\\",
                "linger.ms", "${env:LINGER}"));
  }

  @Test
  void aByteThatIsNotUtf8ChangesNoOtherCharacter() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    bytes.write("# René's\nssl.keystore.password=5€ à\n".getBytes("windows-1252"));
    bytes.write("ssl.key.password=pâté€\n".getBytes(UTF_8));
    bytes.write("client.id=café".getBytes("windows-1252"));

    assertThat(KafkaProperties.read(Files.write(scratch.resolve("file"), bytes.toByteArray())))
        .isEqualTo(
            Map.of(
                "ssl.keystore.password", "5€ à", "ssl.key.password", "pâté€", "client.id", "café"));
  }

  @Test
  void whatExactlyOnceRestsOnIsLeftOut() throws IOException {
    Path file =
        Files.writeString(
            scratch.resolve("file"),
            """
            acks=0
            isolation.level=read_uncommitted
            transactional.id=mine
            value.serializer=com.example.Absent
            transaction.timeout.ms=900000
            """);

    assertThat(KafkaProperties.read(file)).containsOnlyKeys("transaction.timeout.ms");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ssl.key.password=~hunter2                                     | line 2 is not KEY=VALUE
          {"ssl.key.password": "hunter2"}                               | line 1 is not KEY=VALUE
          sasl.mechanism=PLAIN\\~ssl.key.password=hunter2               | line 1 runs on
          ssl.key.password=\\user-hunter2                               | line 1 has a bad
          ~security.protocol=hunter2                                    | SASL_SSL
          linger.ms=hunter2                                             | linger.ms
          sasl.jaas.config=Plain required username=ann password=x hunter2; | is not of the form
          sasl.jaas.config=Plain hunter2;                               | is not of the form
          sasl.jaas.config=Plain required~password="hunter2";           | is not of the form
          """)
  void aSlipIsNamedByItsLineAndNeverQuoted(String lines, String words) throws IOException {
    Path file = Files.writeString(scratch.resolve("file"), lines.replace('~', '\n'));

    assertThatIllegalArgumentException()
        .isThrownBy(() -> KafkaProperties.read(file))
        .withMessageContainingAll(file.toString(), words)
        .withNoCause()
        .satisfies(error -> assertThat(error.getMessage()).doesNotContainIgnoringCase("hunter2"));
  }
}
