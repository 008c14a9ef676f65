package io.chirpwatch.radio.capture;

import static io.chirpwatch.radio.capture.ScalarDecoder.INTS;
import static io.chirpwatch.radio.capture.ScalarDecoder.SHORTS;

import java.io.Serializable;

/**
 * How a file stores one value, I or Q. Files have more encodings than there are sample formats, so
 * each is read as the narrowest format that loses nothing of use.
 */
record Encoding(Kind kind, int bytes, boolean bigEndian) implements Serializable {
  enum Kind {
    UNSIGNED,
    SIGNED,
    FLOAT
  }

  static Encoding of(SampleFormat format) {
    Kind kind =
        switch (format) {
          case CU8 -> Kind.UNSIGNED;
          case CS8, CS16 -> Kind.SIGNED;
          case CF32, CF64 -> Kind.FLOAT;
        };
    return new Encoding(kind, format.bytesPerSample() / 2, /* bigEndian= */ false);
  }

  /** Such as {@code cs16} or {@code cu32_be}. */
  String label() {
    char letter = Character.toLowerCase(kind.name().charAt(0));
    return "c" + letter + 8 * bytes + (bigEndian && bytes > 1 ? "_be" : "");
  }

  SampleFormat format() {
    return switch (bytes) {
      case 1 -> kind == Kind.UNSIGNED ? SampleFormat.CU8 : SampleFormat.CS8;
      case 2 -> SampleFormat.CS16;
      case 8 -> SampleFormat.CF64;
      default -> SampleFormat.CF32;
    };
  }

  /** Converts whole samples to {@link #format}, in place where it can. */
  byte[] convert(byte[] stored) {
    if (bytes == 1) {
      return stored;
    }
    if (bigEndian) {
      reverseEach(stored);
    }
    if (kind == Kind.UNSIGNED) {
      for (int top = bytes - 1; top < stored.length; top += bytes) {
        stored[top] = (byte) (stored[top] ^ 0x80);
      }
    }
    return kind == Kind.FLOAT || bytes == 2 ? stored : floats(stored);
  }

  private void reverseEach(byte[] stored) {
    for (int part = 0; part < bytes / 2; part++) {
      for (int at = 0; at < stored.length; at += bytes) {
        byte low = stored[at + part];
        stored[at + part] = stored[at + bytes - 1 - part];
        stored[at + bytes - 1 - part] = low;
      }
    }
  }

  /** From signed 24 or 32-bit integers. */
  private byte[] floats(byte[] stored) {
    byte[] floats = bytes == Float.BYTES ? stored : new byte[stored.length / bytes * Float.BYTES];
    for (int from = 0, to = 0; to < floats.length; from += bytes, to += Float.BYTES) {
      int value =
          bytes == Integer.BYTES
              ? (int) INTS.get(stored, from)
              : ((short) SHORTS.get(stored, from + 1) << 16) | ((stored[from] & 0xff) << 8);
      INTS.set(floats, to, Float.floatToRawIntBits(value * 0x1p-31f));
    }
    return floats;
  }
}
