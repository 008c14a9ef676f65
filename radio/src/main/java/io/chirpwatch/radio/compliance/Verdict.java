package io.chirpwatch.radio.compliance;

/** How a frame fared under one rule. */
public enum Verdict {
  PASS,
  FAIL,
  INCONCLUSIVE
}
