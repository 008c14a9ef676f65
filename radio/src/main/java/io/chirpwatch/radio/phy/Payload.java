package io.chirpwatch.radio.phy;

import java.util.HexFormat;

/**
 * A frame's bytes and what their checksum said. On the air the bytes are whitened, an unwhitened
 * CRC follows with its low byte first, and each byte goes as two nibbles, the low one first.
 */
record Payload(String hex, Crc crc) {
  private static final int CRC_POLYNOMIAL = 0x11021;
  private static final int WHITENING_TAPS = 0xB8;

  /**
   * Reads the payload from the nibbles that follow the header, the first of them at {@code from}.
   */
  static Payload fromNibbles(Header header, int[] nibbles, int from) {
    byte[] bytes = new byte[header.payloadBytes()];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = (byte) byteAt(nibbles, from + 2 * i);
    }
    whiten(bytes);
    Crc crc = Crc.ABSENT;
    if (header.hasCrc()) {
      int at = from + 2 * bytes.length;
      crc =
          (byteAt(nibbles, at) | byteAt(nibbles, at + 2) << 8) == checksum(bytes)
              ? Crc.OK
              : Crc.BAD;
    }
    return new Payload(HexFormat.of().formatHex(bytes), crc);
  }

  /** The nibbles that carry these bytes, and their CRC if asked for. */
  static int[] toNibbles(byte[] bytes, boolean withCrc) {
    byte[] whitened = bytes.clone();
    whiten(whitened);
    int[] nibbles = new int[2 * bytes.length + (withCrc ? 4 : 0)];
    int checksum = checksum(bytes);
    for (int i = 0; i < nibbles.length; i++) {
      int beyond = i - 2 * bytes.length;
      nibbles[i] = (beyond < 0 ? whitened[i / 2] >> (4 * (i % 2)) : checksum >> (4 * beyond)) & 15;
    }
    return nibbles;
  }

  private static int byteAt(int[] nibbles, int at) {
    return nibbles[at] | nibbles[at + 1] << 4;
  }

  /** XORs with the sequence of an 8-bit shift register; doing it twice undoes it. */
  private static void whiten(byte[] bytes) {
    int register = 0xFF;
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] ^= (byte) register;
      register = (register << 1 | (Integer.bitCount(register & WHITENING_TAPS) & 1)) & 0xFF;
    }
  }

  /**
   * The remainder when the CCITT polynomial divides the bytes. No zeros are appended first, so the
   * last two bytes enter the checksum unmixed, and equal errors in them and in it go unnoticed.
   */
  private static int checksum(byte[] bytes) {
    int remainder = 0;
    for (byte value : bytes) {
      remainder = remainder << 8 | (value & 0xFF);
      for (int bit = 7; bit >= 0; bit--) {
        if ((remainder >> (16 + bit) & 1) == 1) {
          remainder ^= CRC_POLYNOMIAL << bit;
        }
      }
    }
    return remainder;
  }
}
