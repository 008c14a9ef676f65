package io.chirpwatch.app.replay;

import io.chirpwatch.app.cli.Terminal;
import io.chirpwatch.radio.capture.Capture;
import io.chirpwatch.schemas.Topics;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;

/** Shows how far a replay is: one line redrawn on a terminal, and a line a tenth elsewhere. */
final class Progress implements AutoCloseable {
  private final PrintWriter err;
  private final boolean terminal;
  private final String length;
  private int shownPercent = -1;

  /** With no captures, it is the IQ topic that is replayed. */
  Progress(PrintWriter err, boolean terminal, List<Capture> captures) {
    this.err = err;
    this.terminal = terminal;
    double seconds =
        captures.stream().mapToDouble(each -> each.sampleCount() / each.rateHz()).sum();
    boolean known = captures.stream().allMatch(each -> each.sampleCount() >= 0);
    String ofFiles = known ? String.format(Locale.ROOT, " %.1f s", seconds) : ", roughly";
    this.length = captures.isEmpty() ? " " + Topics.IQ : ofFiles;
  }

  /** Goes by the launcher's descriptor for standard error, if there is one. */
  static boolean stderrIsTerminal() {
    return Terminal.isOn(Integer.getInteger("chirpwatch.stderr", 2))
        && !"dumb".equals(System.getenv("TERM"));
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
