package io.chirpwatch.radio.compliance;

import io.chirpwatch.radio.phy.Reception;
import io.chirpwatch.radio.phy.Waveform;
import java.util.ArrayList;
import java.util.List;

/**
 * A frame under the peak detector, in one reference bandwidth; a span stands for its middle.
 *
 * <p>One stray burst would set a plain max hold. So the frame is read in a few stretches, and only
 * a peak that recurs in all of them can count against it. Peaks add in amplitude, not in power.
 */
final class PeakTrace implements Trace {
  private static final int MOST_STRETCHES = 4;
  private static final double SHORTEST_STRETCH_S = 8e-3;

  /** Two symbols of SF12 at 125 kHz. */
  private static final double LONGEST_STRETCH_S = 0.066;

  /** Gaussian noise tops its mean power by this factor less than once in a million looks. */
  private static final double NOISE_CREST = 14;

  private final FrameSpectrum average;
  private final double offsetHz;
  private final double idealPower;
  private final PeakHold ideal;
  private final PeakHold background;
  private final List<PeakHold> residuals = new ArrayList<>();

  PeakTrace(FrameSpectrum average, Segments segments, double resolutionHz) {
    this.average = average;
    Reception frame = average.frame();
    offsetHz = frame.offsetHz();
    double rateHz = segments.rateHz();
    ideal = new PeakHold(rateHz, resolutionHz);
    background = new PeakHold(rateHz, resolutionHz);

    // The residual is whole only where two segments overlap.
    long[] inside = segments.inside();
    long from = inside[0] + segments.size() / 2;
    long length = inside[inside.length - 1] + segments.size() / 2 - from;
    int stretches =
        (int) Math.max(1, Math.min(MOST_STRETCHES, (double) length / rateHz / SHORTEST_STRETCH_S));
    int count = (int) Math.min((double) length / stretches, LONGEST_STRETCH_S * rateHz);
    float[] re = new float[count];
    float[] im = new float[count];
    double energy = 0;
    for (int i = 0; i < stretches; i++) {
      long first = from + (length - count) * i / Math.max(1, stretches - 1);
      energy += read(segments.waveform(), first, count, re, im, ideal);
      residuals.add(new PeakHold(rateHz, resolutionHz));
      read(average.fit()::renderResidual, first, count, re, im, residuals.get(i));
    }
    idealPower = energy / stretches / count;
    for (long[] side : List.of(segments.before(), segments.after())) {
      if (side.length > 0) {
        long last = side[side.length - 1];
        int held = (int) Math.min(count, Math.abs(last - side[0]) + segments.size());
        long first = last < side[0] ? side[0] + segments.size() - held : side[0];
        read(segments.samples()::read, first, held, re, im, background);
      }
    }
  }

  @Override
  public double ideal(Span span) {
    return at(ideal, span) / idealPower;
  }

  @Override
  public double noise(Span span) {
    return at(background, span) / average.power();
  }

  @Override
  public double measured(Span span) {
    return ideal(span) + excess(span);
  }

  @Override
  public double excess(Span span) {
    double noise = Math.max(noise(span), average.noise(span));
    return Math.max(Math.max(average.excess(span), recurring(span) - noise), excessAtLeast(span));
  }

  @Override
  public double excessAtLeast(Span span) {
    double noise = Math.max(noise(span), NOISE_CREST * average.louderNoise(span));
    // Where the ideal waveform is a little off, it leaves up to its own peak in the residual.
    double amplitude = Math.sqrt(recurring(span)) - Math.sqrt(noise) - Math.sqrt(ideal(span));
    // A peak is never under the average, and is believed only where the average shows something.
    double least = average.excessAtLeast(span);
    return least > 0 && amplitude > 0 ? Math.max(least, amplitude * amplitude) : least;
  }

  @Override
  public double excessAtMost(Span span) {
    double most = 0;
    for (PeakHold residual : residuals) {
      most = Math.max(most, at(residual, span) / average.power());
    }
    return most + 2 * Math.sqrt(most * ideal(span));
  }

  /** The peak that the residual reaches in every stretch. */
  private double recurring(Span span) {
    double least = Double.POSITIVE_INFINITY;
    for (PeakHold residual : residuals) {
      least = Math.min(least, at(residual, span) / average.power());
    }
    return least;
  }

  private double at(PeakHold hold, Span span) {
    return hold.powerAt(offsetHz + span.middleHz());
  }

  /** Passes a stretch to an analyser, and returns its energy. */
  private static double read(
      Waveform source, long first, int count, float[] re, float[] im, PeakHold analyser) {
    source.render(first, count, re, im);
    analyser.add(re, im, count);
    double energy = 0;
    for (int i = 0; i < count; i++) {
      energy += re[i] * re[i] + im[i] * im[i];
    }
    return energy;
  }
}
