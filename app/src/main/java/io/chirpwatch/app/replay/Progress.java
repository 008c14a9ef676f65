package io.chirpwatch.app.replay;

import io.chirpwatch.radio.capture.Capture;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** Shows how far a replay is: one line redrawn on a terminal, and a line a tenth elsewhere. */
final class Progress implements AutoCloseable {
  private final PrintWriter err;
  private final boolean terminal;
  private final String length;
  private int shownPercent = -1;

  Progress(PrintWriter err, boolean terminal, List<Capture> captures) {
    this.err = err;
    this.terminal = terminal;
    double seconds =
        captures.stream().mapToDouble(each -> each.sampleCount() / each.rateHz()).sum();
    boolean known = captures.stream().allMatch(each -> each.sampleCount() >= 0);
    this.length = known ? String.format(Locale.ROOT, " %.1f s", seconds) : ", roughly";
  }

  /**
   * Java's console says nothing of standard error, so this asks where its descriptor leads, the
   * launcher's if there is one. A system that does not tell gets plain lines.
   */
  static boolean stderrIsTerminal() {
    Path descriptor = Path.of("/dev/fd/" + Integer.getInteger("chirpwatch.stderr", 2));
    try {
      return descriptor.toRealPath().toString().matches("/dev/(pts/|tty).*")
          && !"dumb".equals(System.getenv("TERM"));
    } catch (IOException e) {
      return false;
    }
  }

  void show(double fraction) {
    int step = terminal ? 1 : 10;
    int percent = (int) (100 * fraction) / step * step;
    if (percent > shownPercent) {
      shownPercent = percent;
      String line = String.format(Locale.ROOT, "Replaying%s: %3d%%", length, percent);
      err.print(terminal ? "\r" + line : line + System.lineSeparator());
      err.flush();
    }
  }

  @Override
  public void close() {
    if (terminal && shownPercent >= 0) {
      err.println();
    }
  }
}
