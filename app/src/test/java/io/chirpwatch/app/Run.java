package io.chirpwatch.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.Arrays;

/** One command, run to its end in this process. */
record Run(int status, String out, String err) {
  static Run of(Object... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] words = Arrays.stream(args).map(String::valueOf).toArray(String[]::new);
    int status = Main.run(new PrintWriter(out), new PrintWriter(err), words);
    return new Run(status, out.toString(), err.toString());
  }

  Run succeeded() {
    assertThat(status).as(err).isZero();
    return this;
  }

  /** It got under way, and its last line says why it then failed. */
  void failedAtLast(int expectedStatus, String... words) {
    assertThat(err.lines()).last().asString().startsWith("chirpwatch: ").contains(words);
    assertThat(status).isEqualTo(expectedStatus);
  }

  void failedInOneLine(int expectedStatus, String... words) {
    assertThat(err.lines()).singleElement().asString().startsWith("chirpwatch: ").contains(words);
    assertThat(out).isEmpty();
    assertThat(status).isEqualTo(expectedStatus);
  }
}
