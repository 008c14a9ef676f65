package io.chirpwatch.radio.theory;

import java.util.Objects;

/**
 * The M = 2^SF waveforms of one spreading factor, and how alike they are.
 *
 * @param sf the spreading factor, from {@link #MIN_SF} to {@link #MAX_SF}
 */
public record Modulation(int sf) {
  /** The lowest spreading factor covered. */
  public static final int MIN_SF = 3;

  /** The highest spreading factor covered. */
  public static final int MAX_SF = 12;

  /** Checks the range. */
  public Modulation {
    if (sf < MIN_SF || sf > MAX_SF) {
      throw new IllegalArgumentException("SF is " + MIN_SF + " to " + MAX_SF + ", not " + sf);
    }
  }

  /** M: the number of symbols, and of chips in each. */
  public int chips() {
    return 1 << sf;
  }

  /** Bits per second per hertz, before coding: SF / M. */
  public double spectralEfficiency() {
    return (double) sf / chips();
  }

  /** The complex envelope x(t; a) of a symbol, {@code timeChips} after its start: 0 to M. */
  public Complex waveform(int symbol, double timeChips) {
    double m = chips();
    if (!(timeChips >= 0 && timeChips <= m)) {
      throw new IllegalArgumentException("a symbol has " + chips() + " chips, not " + timeChips);
    }
    // The sweep starts at a/M - 1/2, and falls by one bandwidth when it reaches the top.
    double wrap = timeChips >= m - checked(symbol) ? 1 : 0;
    return Complex.ofTurns(timeChips * (symbol / m - 0.5 + timeChips / (2 * m) - wrap));
  }

  /** The waveform sampled at the chip rate, where the wrap is a whole number of turns. */
  public Complex sample(int symbol, int chip) {
    double m = chips();
    return Complex.ofTurns(checked(chip) * (checked(symbol) / m - 0.5 + chip / (2 * m)));
  }

  /** The mean of x(t; a) x*(t; b) over a symbol, in continuous time. */
  public Complex crossCorrelation(int a, int b) {
    if (checked(a) == checked(b)) {
      return Complex.ONE;
    }
    double m = chips();
    int d = b - a;
    // C = M (exp(2 pi j a d/M) - exp(2 pi j b d/M)) / (2 pi j (M - |d|) |d|)
    Complex difference = Complex.ofTurns(a * d / m).minus(Complex.ofTurns(b * d / m));
    return difference.times(new Complex(0, -envelope(Math.abs(d)) / 2));
  }

  /** The greatest magnitude of the real cross-correlation between two different symbols. */
  public double maxRealCorrelation() {
    double greatest = 0;
    for (int d = 1; d < chips(); d++) {
      for (int a = 0; a + d < chips() && envelope(d) > greatest; a++) {
        greatest = Math.max(greatest, Math.abs(crossCorrelation(a, a + d).re()));
      }
    }
    return greatest;
  }

  /** The SNR lost to orthogonal signalling by the worst pair, with a coherent receiver. */
  public double snrPenaltyDb() {
    return -10 * Math.log10(1 - maxRealCorrelation());
  }

  /** A bound on the cross-correlation of symbols this far apart. */
  private double envelope(int distance) {
    return chips() / (Math.PI * (chips() - distance) * distance);
  }

  private int checked(int index) {
    return Objects.checkIndex(index, chips());
  }
}
