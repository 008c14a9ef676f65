package io.chirpwatch.radio.phy;

/** What the payload's checksum said. */
public enum Crc {
  OK,

  /** The payload failed its check, or could not be read with confidence. */
  BAD,

  /** The header says that the frame carries none, as in LoRaWAN downlinks. */
  ABSENT
}
