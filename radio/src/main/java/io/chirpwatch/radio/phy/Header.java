package io.chirpwatch.radio.phy;

import java.util.Optional;

/**
 * What a frame says about its payload. On the air it is five nibbles: the length in two, the rate
 * and the CRC flag in one, and a five-bit checksum in two.
 */
record Header(int payloadBytes, CodingRate codingRate, boolean hasCrc) {
  static final int NIBBLES = 5;
  static final int MAX_PAYLOAD_BYTES = 255;

  /** The bits of the first three nibbles that each checksum bit covers, highest first. */
  private static final int[] CHECKSUM_MASKS = {0xF00, 0x8E1, 0x49A, 0x257, 0x12F};

  Header {
    if (payloadBytes < 0 || payloadBytes > MAX_PAYLOAD_BYTES) {
      throw new IllegalArgumentException("a payload has 0 to 255 bytes, not " + payloadBytes);
    }
  }

  /** The header in the first five nibbles, if its checksum and rate are valid. */
  static Optional<Header> parse(int[] nibbles) {
    int fields = nibbles[0] << 8 | nibbles[1] << 4 | nibbles[2];
    int parityBits = nibbles[2] >> 1;
    if ((nibbles[3] << 4 | nibbles[4]) != checksum(fields) || parityBits < 1 || parityBits > 4) {
      return Optional.empty();
    }
    return Optional.of(
        new Header(fields >> 4, CodingRate.withParityBits(parityBits), (fields & 1) == 1));
  }

  int[] nibbles() {
    int fields = payloadBytes << 4 | codingRate.parityBits() << 1 | (hasCrc ? 1 : 0);
    int checksum = checksum(fields);
    return new int[] {fields >> 8, fields >> 4 & 15, fields & 15, checksum >> 4, checksum & 15};
  }

  /** How many nibbles the payload and its CRC take. */
  int bodyNibbles() {
    return 2 * payloadBytes + (hasCrc ? 4 : 0);
  }

  private static int checksum(int fields) {
    int checksum = 0;
    for (int mask : CHECKSUM_MASKS) {
      checksum = checksum << 1 | (Integer.bitCount(fields & mask) & 1);
    }
    return checksum;
  }
}
