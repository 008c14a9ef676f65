package io.chirpwatch.radio.phy;

/** The two ways in which the data begin after the delimiter. */
enum Framing {
  /**
   * At once, with SF - 2 bits a symbol in the first block: all chips from SF7 up, and the SX127x at
   * SF6.
   */
  CLASSIC,

  /** After two more upchirps, with SF bits a symbol: the SX126x at SF5 and SF6. */
  LOW_SF;

  /**
   * The framing of frames with a header, which would not fit in a classic first block below SF7.
   */
  static Framing usualAt(int sf) {
    return sf < 7 ? LOW_SF : CLASSIC;
  }

  /** Symbols between the delimiter and the first block. */
  int extraSymbols() {
    return this == LOW_SF ? 2 : 0;
  }

  BlockCode firstBlock(int sf) {
    return new BlockCode(sf, CodingRate.CR_4_8, this == CLASSIC);
  }
}
