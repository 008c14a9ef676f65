package io.chirpwatch.radio.phy;

/** What the payload's checksum said. */
public enum Crc {
  OK,
  BAD,
  /** The header says that the frame carries none, as in LoRaWAN downlinks. */
  ABSENT
}
