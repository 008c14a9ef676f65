package io.chirpwatch.radio.phy;

/** How many symbols carry each four symbols' worth of data. */
public enum CodingRate {
  CR_4_5,
  CR_4_6,
  CR_4_7,
  CR_4_8;

  /** The rate with 1 to 4 parity bits a nibble, as the header counts them. */
  public static CodingRate withParityBits(int count) {
    return values()[count - 1];
  }

  /** Parity bits a nibble, 1 to 4. */
  public int parityBits() {
    return switch (this) {
      case CR_4_5 -> 1;
      case CR_4_6 -> 2;
      case CR_4_7 -> 3;
      case CR_4_8 -> 4;
    };
  }

  /** Symbols a block, 5 to 8. */
  public int blockSymbols() {
    return 4 + parityBits();
  }

  /** The rate as people write it, such as {@code 4/5}. */
  public String label() {
    return "4/" + blockSymbols();
  }
}
