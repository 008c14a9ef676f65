package io.chirpwatch.app.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Wireshark's reading of a capture file. */
public final class Tshark {
  private Tshark() {}

  /** A line for each packet, with spaces between these fields. Skips the test without tshark. */
  public static List<String> fields(Path pcap, String... fields)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of("tshark", "-n", "-T", "fields", "-r"));
    command.add(pcap.toString());
    for (String field : fields) {
      command.addAll(List.of("-e", field));
    }
    Process tshark;
    try {
      tshark = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD).start();
    } catch (IOException absent) {
      return abort("tshark is not installed");
    }
    String out = new String(tshark.getInputStream().readAllBytes(), UTF_8);
    assertThat(tshark.waitFor()).as("the status of %s", command).isZero();
    return out.replace('\t', ' ').lines().map(String::strip).toList();
  }
}
