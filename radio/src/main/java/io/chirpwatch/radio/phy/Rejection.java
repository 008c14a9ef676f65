package io.chirpwatch.radio.phy;

/** Why something that looked like a frame gave no payload. */
public enum Rejection {
  /** No header could be read: it was damaged, or is implicit and fits no profile. */
  BAD_HEADER("bad-header"),

  /** The header was read, but the payload failed its CRC or, having none, was in doubt. */
  BAD_CRC("bad-crc"),

  /** The samples ended first, or the frame is longer than any is followed. */
  CUT_OFF("cut-off"),

  /** Samples were lost during it. */
  GAP("gap");

  private final String label;

  Rejection(String label) {
    this.label = label;
  }

  /** The name in records and summaries. */
  public String label() {
    return label;
  }
}
