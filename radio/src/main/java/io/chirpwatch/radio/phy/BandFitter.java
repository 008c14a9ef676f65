package io.chirpwatch.radio.phy;

import io.chirpwatch.radio.phy.BurstFinder.Box;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * Estimates the carrier and bandwidth of what a box holds. LoRa's spectrum is a plateau, so the
 * filter matched to it is a plain sum over its width, divided by the root of that width.
 */
final class BandFitter {
  /** LoRa's bandwidths are 500 kHz divided by these. */
  private static final int[] DIVISORS = {1, 2, 4, 8, 12, 16, 24, 32, 48, 64};

  private static final double WIDEST_HZ = 500e3;

  /**
   * A width that is wrong by a factor of 2 scores 0.71 of the right one, and by 4/3 scores 0.87.
   */
  private static final double PLAUSIBLE_SHARE = 0.85;

  /** Of the floor. */
  private static final double FAINTEST = 0.12;

  /** In bandwidths of a known frame: how far from it its skirts may hide a weaker one. */
  private static final double BESIDE = 0.4;

  /** A box may hold several neighbours. */
  private static final int MAX_PLATEAUS = 3;

  /** The wide shape lights a burst only from this many cells inside its edges. */
  private static final int MARGIN_CELLS = 9;

  private final Waterfall waterfall;
  private final List<Patch> known;
  private final int firstColumn;
  private final double[] profile;
  private final double noise;

  private record Fit(double bandwidthHz, int from, int width, double score) {}

  BandFitter(Waterfall waterfall, Background background, Box box) {
    this.waterfall = waterfall;
    known = background.knownIn(box.firstRow(), box.lastRow());
    firstColumn = Waterfall.CELL_COLUMNS * Math.max(0, box.lowCell() - MARGIN_CELLS);
    int endCell = Math.min(waterfall.cells(), box.highCell() + 1 + MARGIN_CELLS);
    profile = new double[Waterfall.CELL_COLUMNS * endCell - firstColumn];
    double rows = (double) (box.lastRow() - box.firstRow() + 1);
    float[] excess = new float[waterfall.columns()];
    for (long row = box.firstRow(); row <= box.lastRow(); row++) {
      background.excess(row, excess);
      for (int i = 0; i < profile.length; i++) {
        profile[i] += excess[firstColumn + i] / rows;
      }
    }
    noise = Math.sqrt(Waterfall.CELL_COLUMNS / waterfall.cellDegrees() / rows);
  }

  /** The channels that may hold a LoRa frame, likeliest first. A bare carrier gives none. */
  List<Channel> channels() {
    List<Channel> channels = new ArrayList<>();
    for (int round = 0; round < MAX_PLATEAUS; round++) {
      double[] sums = new double[profile.length + 1];
      for (int i = 0; i < profile.length; i++) {
        // The root keeps fading, and a carrier inside the band, from drawing the fit to themselves.
        sums[i + 1] = sums[i] + (profile[i] < 1 ? profile[i] : 2 * Math.sqrt(profile[i]) - 1);
      }
      List<Fit> fits = new ArrayList<>(List.of(fit(sums, 0)));
      for (int divisor : DIVISORS) {
        fits.add(fit(sums, WIDEST_HZ / divisor));
      }
      fits.sort(Comparator.comparingDouble(Fit::score).reversed());
      Fit best = fits.get(0);
      if (!(best.score() > Math.max(6 * noise, FAINTEST * Math.sqrt(best.width())))) {
        break;
      }
      for (Fit fit : fits) {
        if (best.bandwidthHz() > 0
            && fit.bandwidthHz() > 0
            && fit.score() > PLAUSIBLE_SHARE * best.score()) {
          double offsetHz = waterfall.offsetHz(firstColumn + fit.from() + fit.width() / 2.0);
          channels.add(new Channel(offsetHz, fit.bandwidthHz()));
        }
      }
      if (best.bandwidthHz() > 0) {
        addHalfHidden(best, channels);
      }
      remove(best);
    }
    return channels;
  }

  /** The best place for a bandwidth, or for a bare carrier if that is 0. */
  private Fit fit(double[] sums, double bandwidthHz) {
    int width = (int) Math.max(1, Math.round(bandwidthHz / waterfall.columnHz()));
    Fit best = new Fit(bandwidthHz, 0, width, 0);
    for (int from = 0; bandwidthHz <= waterfall.rateHz() && from + width < sums.length; from++) {
      double score = (sums[from + width] - sums[from]) / Math.sqrt(width);
      best = score > best.score() ? new Fit(bandwidthHz, from, width, score) : best;
    }
    return best;
  }

  /** A plateau beside a known frame may be the end of a wider one that goes on under that frame. */
  private void addHalfHidden(Fit fit, List<Channel> channels) {
    double level = levelOf(fit);
    int low = fit.from();
    int high = fit.from() + fit.width();
    while (low > 0 && profile[low - 1] > level / 3) {
      low--;
    }
    while (high < profile.length && profile[high] > level / 3) {
      high++;
    }
    double lowHz = waterfall.offsetHz(firstColumn + low);
    double highHz = waterfall.offsetHz(firstColumn + high);
    for (Patch frame : known) {
      boolean above = frame.offsetHz() > (lowHz + highHz) / 2;
      double gapHz =
          Math.abs(frame.offsetHz() - (above ? highHz : lowHz)) - frame.bandwidthHz() / 2;
      for (int divisor : DIVISORS) {
        double bandwidthHz = WIDEST_HZ / divisor;
        Channel channel =
            new Channel(above ? lowHz + bandwidthHz / 2 : highHz - bandwidthHz / 2, bandwidthHz);
        if (gapHz < BESIDE * frame.bandwidthHz()
            && bandwidthHz >= frame.bandwidthHz()
            && PLAUSIBLE_SHARE * bandwidthHz > highHz - lowHz
            && channel.fits(waterfall.rateHz())) {
          channels.add(channel);
        }
      }
    }
  }

  private double levelOf(Fit fit) {
    return Arrays.stream(profile, fit.from(), fit.from() + fit.width()).average().orElse(0);
  }

  /** Takes a plateau and its skirts out of the profile. */
  private void remove(Fit fit) {
    int end = fit.from() + fit.width();
    double level = levelOf(fit);
    for (int i = 0; i < profile.length; i++) {
      int beyond = Math.max(fit.from() - 1 - i, i - end);
      double columnHz = waterfall.columnHz();
      double skirt =
          level
              * Footprint.skirt(
                  waterfall, fit.width() * columnHz, 1 << Modulation.MIN_SF, beyond * columnHz);
      profile[i] = Math.min(profile[i], Math.max(0, profile[i] - skirt));
    }
  }
}
