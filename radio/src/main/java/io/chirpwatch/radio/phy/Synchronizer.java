package io.chirpwatch.radio.phy;

import static io.chirpwatch.radio.phy.Statistics.square;

import io.chirpwatch.radio.dsp.Fft;
import io.chirpwatch.radio.dsp.Kernels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalDouble;

/**
 * Turns a candidate into timing and carrier.
 *
 * <p>With the carrier off by f bins and the frame late by t chips, upchirps dechirp to a tone at f
 * - t, and downchirps to one at f + t. The tone's phase advances by f turns a symbol, which gives
 * f's fraction, and so t's. With both fractions removed and the upchirps in bin 0, the delimiter
 * shows in bin 2f.
 */
final class Synchronizer {
  // Windows are numbered from the candidate's anchor.
  private static final int FIRST_WINDOW = -9;
  private static final int LAST_PREAMBLE_WINDOW = 1;
  private static final int LAST_DELIMITER_WINDOW = 8;

  /** The shortest preamble. */
  private static final int SUMMED_WINDOWS = 6;

  private static final int SEGMENTS = 16;
  private static final int TONE_STEPS_A_BIN = 6;
  private static final int TONE_STEPS = 2 * TONE_STEPS_A_BIN;
  private static final int CARRIER_STEPS = 48;
  private static final int CIRCLE = SEGMENTS * TONE_STEPS_A_BIN;
  private static final double[] COS = new double[CIRCLE];
  private static final double[] SIN = new double[CIRCLE];

  /** In bandwidths. Beyond a quarter, two carriers explain each delimiter, and both are tried. */
  static final double MAX_CARRIER_OFFSET = 0.3;

  // Coherent sums, relative to what noise alone gives on average.
  private static final double MIN_PREAMBLE_SNR = 24;
  private static final double MIN_DELIMITER_SNR = 7;

  private static final int MAX_GUESSES = 3;

  /** Without noise, a guess that is one symbol off scores 0.39 of the right one. */
  private static final double MIN_SHARE_OF_BEST = 0.45;

  static {
    for (int i = 0; i < CIRCLE; i++) {
      COS[i] = Math.cos(2 * Math.PI * i / CIRCLE);
      SIN[i] = Math.sin(2 * Math.PI * i / CIRCLE);
    }
  }

  private final Candidate candidate;
  private final Modulation modulation;
  private final Baseband baseband;
  private final ChirpTable table;
  private final int m;
  private final float[] re;
  private final float[] im;
  private final float[] scratch;

  /** When window 0 begins, on the baseband's clock. */
  private final double anchor;

  /** The preamble's tone, in bins, and the first of the windows that show it best. */
  private record Tone(int window, double bin, double turnsPerSymbol, double snr) {}

  private final Tone tone;

  private record Delimiter(int window, int carrierBins, double snr) {}

  Synchronizer(Candidate candidate, Baseband baseband) {
    this.candidate = candidate;
    this.modulation = candidate.modulation();
    this.baseband = baseband;
    this.table = ChirpTable.of(modulation.sf());
    this.m = modulation.m();
    this.re = new float[m];
    this.im = new float[m];
    this.scratch = new float[m];
    // The scanner and the tuner round the channel's frequency differently, which moves the tone.
    double mistuningBins =
        modulation.sign() * (candidate.offsetHz() - baseband.centerHz()) * modulation.symbolS();
    this.anchor =
        (double) (candidate.anchor() - baseband.origin())
            - mistuningBins * modulation.samplesPerChip();
    this.tone = findTone();
  }

  /** The patch that {@link #guesses} reads. */
  static Patch patch(Candidate candidate) {
    Modulation modulation = candidate.modulation();
    return new Patch(
        candidate.anchor() + modulation.samples(FIRST_WINDOW - 0.5),
        candidate.anchor() + modulation.samples(LAST_DELIMITER_WINDOW + 2.5),
        candidate.offsetHz(),
        modulation.bandwidthHz());
  }

  /** The likeliest timings, best first; none if this is no preamble, or no delimiter follows. */
  List<Sync> guesses() {
    if (!(tone.snr() >= MIN_PREAMBLE_SNR)) {
      return List.of();
    }
    double lateChips = tone.turnsPerSymbol() - tone.bin();
    List<Delimiter> found = findDelimiters(lateChips);
    found.sort(Comparator.comparingDouble(Delimiter::snr).reversed());
    List<Sync> guesses = new ArrayList<>();
    for (Delimiter delimiter : found) {
      if (guesses.size() < MAX_GUESSES
          && delimiter.snr() > MIN_SHARE_OF_BEST * found.get(0).snr()) {
        double time = timeOf(delimiter.window(), lateChips + delimiter.carrierBins());
        double carrierBins = tone.turnsPerSymbol() + delimiter.carrierBins();
        guesses.add(
            new Sync(
                modulation,
                candidate.earliest(),
                baseband.origin() + (long) time,
                time - (long) time,
                baseband.centerHz() + modulation.sign() * carrierBins / modulation.symbolS()));
      }
    }
    return guesses;
  }

  /** The power of the preamble in dBFS, if there is clearly one, and it runs into a sample. */
  OptionalDouble preambleRunningInto(long sample) {
    // The delimiter ends some four symbols after the tone does.
    double end = timeOf(tone.window() + SUMMED_WINDOWS + 4, 0);
    if (!(tone.snr() >= 2 * MIN_PREAMBLE_SNR) || end < (double) (sample - baseband.origin())) {
      return OptionalDouble.empty();
    }
    double energy = 1 / square(read(tone.window() + 1, 0));
    return OptionalDouble.of(Meter.decibels(tone.snr() / SUMMED_WINDOWS * energy / m / m));
  }

  private Tone findTone() {
    int windows = LAST_PREAMBLE_WINDOW - FIRST_WINDOW + 1;
    double[][][] spectra = new double[windows][][];
    for (int w = 0; w < windows; w++) {
      spectra[w] = nearBinZero(FIRST_WINDOW + w);
    }
    Tone best = new Tone(0, 0, 0, 0);
    double[] sumRe = new double[windows + 1];
    double[] sumIm = new double[windows + 1];
    for (int turn = 0; turn <= 2 * TONE_STEPS; turn++) {
      // Outward from the middle, where the best is likeliest to be, so that most can be skipped.
      int tone = TONE_STEPS + (turn % 2 == 0 ? turn / 2 : -(turn + 1) / 2);
      if (mostSnr(spectra, tone) < Math.max(best.snr(), MIN_PREAMBLE_SNR)) {
        continue;
      }
      for (int carrier = 0; carrier < CARRIER_STEPS; carrier++) {
        for (int w = 0; w < windows; w++) {
          int angle = w * carrier * (CIRCLE / CARRIER_STEPS) % CIRCLE;
          double[] value = spectra[w][tone];
          sumRe[w + 1] = sumRe[w] + value[0] * COS[angle] + value[1] * SIN[angle];
          sumIm[w + 1] = sumIm[w] + value[1] * COS[angle] - value[0] * SIN[angle];
        }
        for (int w = 0; w + SUMMED_WINDOWS <= windows; w++) {
          int end = w + SUMMED_WINDOWS;
          double snr =
              (square(sumRe[end] - sumRe[w]) + square(sumIm[end] - sumIm[w])) / SUMMED_WINDOWS;
          if (snr > best.snr()) {
            best =
                new Tone(
                    FIRST_WINDOW + w,
                    (double) (tone - TONE_STEPS) / TONE_STEPS_A_BIN,
                    (double) carrier / CARRIER_STEPS,
                    snr);
          }
        }
      }
    }
    return best;
  }

  /** What a tone's sum would come to if all its phases agreed. */
  private static double mostSnr(double[][][] spectra, int tone) {
    double[] sums = new double[spectra.length + 1];
    double most = 0;
    for (int w = 0; w < spectra.length; w++) {
      sums[w + 1] = sums[w] + Math.sqrt(square(spectra[w][tone][0]) + square(spectra[w][tone][1]));
      most = Math.max(most, sums[w + 1] - sums[Math.max(0, w + 1 - SUMMED_WINDOWS)]);
    }
    return square(most) / SUMMED_WINDOWS;
  }

  /** A window's dechirped spectrum from bin -2 to 2 in fine steps, scaled to a mean power of 1. */
  private double[][] nearBinZero(int window) {
    Kernels kernels = Kernels.FASTEST;
    float scale = read(window, 0);
    table.dechirp(false, re, im, 0, re, im, 0);
    double[][] spectrum = new double[2 * TONE_STEPS + 1][2];
    int length = m / SEGMENTS;
    for (int segment = 0; segment < SEGMENTS; segment++) {
      double sumRe = scale * kernels.dot(re, segment * length, table.ones, 0, length);
      double sumIm = scale * kernels.dot(im, segment * length, table.ones, 0, length);
      for (int tone = 0; tone < spectrum.length; tone++) {
        int angle = Math.floorMod((tone - TONE_STEPS) * segment, CIRCLE);
        spectrum[tone][0] += sumRe * COS[angle] + sumIm * SIN[angle];
        spectrum[tone][1] += sumIm * COS[angle] - sumRe * SIN[angle];
      }
    }
    return spectrum;
  }

  /** Sums the downchirp spectra of each pair of neighbouring windows, and keeps their peaks. */
  private List<Delimiter> findDelimiters(double lateChips) {
    Fft fft = Fft.ofSize(m);
    float[] turnRe = new float[m];
    float[] turnIm = new float[m];
    float[] lastRe = new float[m];
    float[] lastIm = new float[m];
    List<Delimiter> found = new ArrayList<>();
    int reach = (int) (MAX_CARRIER_OFFSET * m);
    // After sync word 0 the tone runs up to the delimiter, and its windows may even cover that.
    int firstWindow = tone.window() + SUMMED_WINDOWS - 3;
    for (int window = firstWindow; window <= LAST_DELIMITER_WINDOW + 1; window++) {
      float scale = read(window, lateChips);
      float turns = (float) -tone.turnsPerSymbol();
      Arrays.fill(turnRe, 0);
      Arrays.fill(turnIm, 0);
      Kernels.FASTEST.addSweep(scale, turns * window, turns / m, 0, turnRe, turnIm, 0, m);
      Kernels.FASTEST.multiply(re, im, 0, turnRe, turnIm, re, im, 0, m);
      table.dechirp(true, re, im, 0, re, im, 0);
      fft.forwardUnordered(re, im);

      for (int bins = -reach; window > firstWindow && bins <= reach; bins++) {
        int at = fft.position(2 * bins & (m - 1));
        double snr = pairSnr(lastRe[at], lastIm[at], re[at], im[at]);
        if (snr >= MIN_DELIMITER_SNR) {
          found.add(new Delimiter(window - 1, bins, snr));
        }
      }
      System.arraycopy(re, 0, lastRe, 0, m);
      System.arraycopy(im, 0, lastIm, 0, m);
    }
    return found;
  }

  /**
   * The sum of one bin of two windows. A carrier that drifts over long symbols can turn the two
   * against each other, so where both stand out by themselves their phases do not count.
   */
  private static double pairSnr(double aRe, double aIm, double bRe, double bIm) {
    double a = aRe * aRe + aIm * aIm;
    double b = bRe * bRe + bIm * bIm;
    double coherent = (square(aRe + bRe) + square(aIm + bIm)) / 2;
    return a > MIN_DELIMITER_SNR && b > MIN_DELIMITER_SNR
        ? Math.max(coherent, 1.5 * Math.sqrt(a * b))
        : coherent;
  }

  /** Reads a window's chips, and returns the factor that gives their spectrum a mean power of 1. */
  private float read(int window, double lateChips) {
    baseband.chips(timeOf(window, lateChips), modulation.samplesPerChip(), m, re, im);
    float energy = Kernels.FASTEST.power(re, im, scratch, m);
    return energy > 0 ? (float) (1 / Math.sqrt(energy)) : 0;
  }

  private double timeOf(int window, double lateChips) {
    return anchor + (window * m + lateChips) * modulation.samplesPerChip();
  }
}
