package io.chirpwatch.radio.compliance;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one rule made of a frame.
 *
 * @param breach set if and only if the verdict is a fail
 * @param figure what the rule measured along the way, if it could
 */
record Outcome(Ruling ruling, @Nullable Finding breach, @Nullable Double figure) {
  static Outcome pass(String reason) {
    return new Outcome(new Ruling(Verdict.PASS, reason), null, null);
  }

  static Outcome inconclusive(String reason) {
    return new Outcome(new Ruling(Verdict.INCONCLUSIVE, reason), null, null);
  }

  /** A fail whose alert gives the reason and then the advice. */
  static Outcome fail(
      Rule rule, Reading reading, String reason, String advice, List<String> assumptions) {
    return new Outcome(
        new Ruling(Verdict.FAIL, reason),
        new Finding(
            rule,
            reading.measured(),
            reading.limit(),
            reading.unit(),
            reading.offsetHz(),
            assumptions,
            reason + " " + advice,
            null),
        null);
  }

  /** Turns a pass, and only a pass, into no verdict. */
  Outcome doubted(String reason) {
    return ruling.verdict() == Verdict.PASS ? inconclusive(reason) : this;
  }

  /** Gives a fail its curves. */
  Outcome plotted(Curves curves) {
    return new Outcome(ruling, breach == null ? null : breach.with(curves), figure);
  }

  Outcome withFigure(@Nullable Double value) {
    return new Outcome(ruling, breach, value);
  }

  /** A value that broke its limit, and where. */
  record Reading(double measured, double limit, String unit, double offsetHz) {}
}
