package io.chirpwatch.radio.theory;

/**
 * The M = 2^SF waveforms of one spreading factor, and how alike they are.
 *
 * <p>A symbol or chip outside 0 to M - 1 throws {@link IndexOutOfBoundsException}, and any other
 * value out of range {@link IllegalArgumentException}.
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

  /** Bits per second before coding: B SF / M. */
  public double bitRate(double bandwidthHz) {
    return sf / symbolS(bandwidthHz);
  }

  /** How long a symbol lasts, in seconds: M / B. */
  public double symbolS(double bandwidthHz) {
    if (!(bandwidthHz > 0 && Double.isFinite(bandwidthHz))) {
      throw new IllegalArgumentException("the bandwidth must be positive, not " + bandwidthHz);
    }
    return chips() / bandwidthHz;
  }

  /**
   * The instantaneous frequency over B, from the carrier, {@code timeChips} (0 to M) into a symbol.
   * It starts at a/M - 1/2, and falls by one bandwidth when it reaches 1/2.
   */
  public double frequency(int symbol, double timeChips) {
    return (checked(symbol) + checked(timeChips)) % chips() / chips() - 0.5;
  }

  /** The phase in radians: the frequency's integral, unwrapped. It starts and ends at 0. */
  public double phase(int symbol, double timeChips) {
    return 2 * Math.PI * turns(symbol, timeChips);
  }

  /** The complex envelope x(t; a) of a symbol, {@code timeChips} after its start: 0 to M. */
  public Complex waveform(int symbol, double timeChips) {
    return Complex.ofTurns(turns(symbol, timeChips));
  }

  /** The mean of x(t; a) over all symbols. It makes the spectral lines, and its power is 1/M. */
  public Complex meanWaveform(double timeChips) {
    double t = checked(timeChips);
    double m = chips();
    if (t % m == 0) {
      return Complex.ONE;
    }
    // exp(j pi t (t - 1 - 2 floor(t)) / M) sin(pi t) / (M sin(pi t/M))
    return Complex.ofTurns(t * (t - 1 - 2 * Math.floor(t)) / (2 * m))
        .times(Complex.ofTurns(t / 2).im() / (m * Math.sin(Math.PI * t / m)));
  }

  /** X(f; a) B: the Fourier transform of a symbol's waveform, from Fresnel integrals. */
  public Complex transform(int symbol, double fOverB) {
    double offset = frequency(symbol, 0) - Spectrum.checked(fOverB);
    int wrap = chips() - symbol;
    return sweepIntegral(offset, 0, wrap).plus(sweepIntegral(offset - 1, wrap, chips()));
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

  /**
   * The same mean over the M samples at the chip rate: 1 for equal symbols, and otherwise 0. Times
   * M, it is bin b of the DFT of the dechirped symbol a, which is how a receiver tells them apart.
   */
  public Complex chipRateCorrelation(int a, int b) {
    Complex sum = Complex.ZERO;
    for (int chip = 0; chip < chips(); chip++) {
      sum = sum.plus(sample(a, chip).times(sample(b, chip).conjugate()));
    }
    return sum.times(1.0 / chips());
  }

  /** Whether the cross-correlation is zero: for different symbols, when (b - a)^2/M is whole. */
  public boolean orthogonal(int a, int b) {
    return checked(a) != checked(b) && (b - a) * (b - a) % chips() == 0;
  }

  /**
   * Whether its real part is zero, which makes the passband signals orthogonal. That also holds
   * when (b^2 - a^2)/M - 1/2 is whole.
   */
  public boolean orthogonalInPassband(int a, int b) {
    return orthogonal(a, b) || Math.floorMod(b * b - a * a, chips()) == chips() / 2;
  }

  /** The greatest magnitude of the complex cross-correlation between two different symbols. */
  public double maxCorrelation() {
    double greatest = 0;
    // The magnitude depends only on how far apart the symbols are.
    for (int d = 1; d < chips(); d++) {
      greatest = Math.max(greatest, crossCorrelation(0, d).magnitude());
    }
    return greatest;
  }

  /** An upper bound on {@link #maxCorrelation}: 1 / (sqrt(2 M) - 1). */
  public double correlationBound() {
    return 1 / (Math.sqrt(2.0 * chips()) - 1);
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
    return penaltyDb(maxRealCorrelation());
  }

  /** The SNR that one pair loses. It is negative if they gain, and infinite if they are equal. */
  public double snrPenaltyDb(int a, int b) {
    return penaltyDb(crossCorrelation(a, b).re());
  }

  private static double penaltyDb(double realCorrelation) {
    return 10 * Math.log10(1 / (1 - realCorrelation));
  }

  private double turns(int symbol, double timeChips) {
    double t = checked(timeChips);
    double sinceWrap = Math.max(0, t - (chips() - checked(symbol)));
    return t * (symbol + t / 2) / chips() - t / 2 - sinceWrap;
  }

  /** The integral of exp(2 pi j (offset t + t^2/2M)) between two times. */
  private Complex sweepIntegral(double offset, double from, double to) {
    double m = chips();
    double scale = Math.sqrt(2 / m);
    return Fresnel.integral(scale * (to + offset * m))
        .minus(Fresnel.integral(scale * (from + offset * m)))
        .times(Complex.ofTurns(-offset * offset * m / 2))
        .times(1 / scale);
  }

  /** A bound on the cross-correlation of symbols this far apart. */
  private double envelope(int distance) {
    return chips() / (Math.PI * (chips() - distance) * distance);
  }

  private int checked(int index) {
    if (index < 0 || index >= chips()) {
      throw new IndexOutOfBoundsException(
          "symbols and chips at SF" + sf + " are 0 to " + (chips() - 1) + ", not " + index);
    }
    return index;
  }

  private double checked(double timeChips) {
    if (!(timeChips >= 0 && timeChips <= chips())) {
      throw new IllegalArgumentException("a symbol has " + chips() + " chips, not " + timeChips);
    }
    return timeChips;
  }
}
