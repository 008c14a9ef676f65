package io.chirpwatch.radio.phy;

/**
 * The code of one interleaver block: {@link #rows} nibbles in, 5 to 8 symbols out.
 *
 * <p>Each nibble is a row, and gains Hamming parity bits. Column c gathers bit c of every row, with
 * row r in bit r. So a parity column is the XOR of some of the four data columns. A column is
 * rotated by its index (the diagonal interleaver), read as a Gray code, and scaled up to SF bits.
 *
 * <p>Symbols here are the values that silicon sends. Software transmitters count one higher.
 *
 * @param reduced whether symbols carry SF - 2 bits, as in the first block and under LDRO
 */
record BlockCode(int sf, CodingRate rate, boolean reduced) {
  static final int DATA_COLUMNS = 4;

  private static final int[] HAMMING_MASKS = {0b0111, 0b1110, 0b1011, 0b1101};

  int rows() {
    return reduced ? sf - 2 : sf;
  }

  /** The distance between the symbol values in use. */
  int spacing() {
    return 1 << (sf - rows());
  }

  /** The information in a block, in nats. */
  double nats() {
    return DATA_COLUMNS * rows() * Math.log(2);
  }

  int columns() {
    return rate.blockSymbols();
  }

  /** The data columns whose XOR is this column, as a bit set. */
  int mask(int column) {
    if (column < DATA_COLUMNS) {
      return 1 << column;
    }
    return rate == CodingRate.CR_4_5 ? 0b1111 : HAMMING_MASKS[column - DATA_COLUMNS];
  }

  /** The symbol that carries a column's bits. */
  int symbol(int column, int bits) {
    int value = rotateRight(bits, column % rows());
    for (int shift = 1; shift < 16; shift *= 2) {
      value ^= value >> shift;
    }
    return value * spacing();
  }

  /** The column's bits that a symbol carries. */
  int bits(int column, int symbol) {
    int value = symbol >> (sf - rows());
    return rotateRight(value ^ value >> 1, rows() - column % rows());
  }

  /** The symbols for the nibbles from {@code from} on; missing nibbles count as zero. */
  int[] encode(int[] nibbles, int from) {
    int[] symbols = new int[columns()];
    for (int column = 0; column < symbols.length; column++) {
      int bits = 0;
      for (int row = 0; row < rows() && from + row < nibbles.length; row++) {
        bits |= (Integer.bitCount(nibbles[from + row] & mask(column)) & 1) << row;
      }
      symbols[column] = symbol(column, bits);
    }
    return symbols;
  }

  /** The nibbles in a block's data columns. */
  int[] nibbles(int[] symbols) {
    int[] nibbles = new int[rows()];
    for (int column = 0; column < DATA_COLUMNS; column++) {
      int bits = bits(column, symbols[column]);
      for (int row = 0; row < nibbles.length; row++) {
        nibbles[row] |= (bits >> row & 1) << column;
      }
    }
    return nibbles;
  }

  private int rotateRight(int bits, int places) {
    return (bits >> places | bits << (rows() - places)) & ((1 << rows()) - 1);
  }
}
