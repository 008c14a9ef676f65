package io.chirpwatch.radio.theory;

/**
 * The settings that decide a frame's time on air. Start from {@link #of}.
 *
 * <p>Below SF7 frames are laid out as the SX126x lays out SF5 and SF6: two more symbols follow the
 * delimiter, and the first block has SF bits a symbol. No chip sends SF3 or SF4.
 *
 * @param sf the spreading factor, 3 to 12
 * @param blockSymbols the coding rate's denominator: 5 to 8, for 4/5 to 4/8
 * @param preambleSymbols upchirps before the sync word, 6 to 65,535
 * @param crc whether a CRC follows the payload
 * @param implicitHeader whether the header is left off the air
 * @param lowDataRate whether the blocks after the first carry SF - 2 bits a symbol
 */
public record FrameFormat(
    int sf,
    double bandwidthHz,
    int blockSymbols,
    int preambleSymbols,
    boolean crc,
    boolean implicitHeader,
    boolean lowDataRate) {
  private static final double LOW_DATA_RATE_FROM_S = 16e-3;

  /** Checks the ranges. */
  public FrameFormat {
    checkRange("the bandwidth in hertz is", bandwidthHz, 1, 1_000_000_000);
    checkRange("SF is", sf, Modulation.MIN_SF, Modulation.MAX_SF);
    checkRange("the coding rate's denominator is", blockSymbols, 5, 8);
    checkRange("a preamble's length is", preambleSymbols, 6, 0xFFFF);
  }

  /**
   * A LoRaWAN uplink: rate 4/5, 8 preamble symbols, a header, a CRC, and low-data-rate optimisation
   * if a symbol lasts over 16 ms.
   */
  public static FrameFormat of(int sf, double bandwidthHz) {
    boolean slow = new Modulation(sf).symbolS(bandwidthHz) > LOW_DATA_RATE_FROM_S;
    return new FrameFormat(sf, bandwidthHz, 5, 8, true, false, slow);
  }

  /** How many symbols follow the delimiter, for a payload of 0 to 255 bytes. */
  public int dataSymbols(int payloadBytes) {
    checkRange("a payload's length is", payloadBytes, 0, 255);
    int nibbles = (implicitHeader ? 0 : 5) + 2 * payloadBytes + (crc ? 4 : 0);
    // A block holds as many nibbles as its symbols hold bits. The first is always 8 symbols.
    int left = Math.max(0, nibbles - (sf < 7 ? sf : sf - 2));
    int perBlock = lowDataRate ? sf - 2 : sf;
    return 8 + (left + perBlock - 1) / perBlock * blockSymbols;
  }

  /** The whole frame's length in symbols, as the data sheets count it. */
  public double symbols(int payloadBytes) {
    return preambleSymbols + (sf < 7 ? 6.25 : 4.25) + dataSymbols(payloadBytes);
  }

  /**
   * The time on air, in seconds. It is one chip less than {@link #symbols} makes it, because real
   * chips cut the delimiter's quarter symbol short.
   */
  public double airtimeS(int payloadBytes) {
    return (symbols(payloadBytes) * (1 << sf) - 1) / bandwidthHz;
  }

  private static void checkRange(String what, Number value, int least, int most) {
    if (!(value.doubleValue() >= least && value.doubleValue() <= most)) {
      throw new IllegalArgumentException(what + " " + least + " to " + most + ", not " + value);
    }
  }
}
