package io.chirpwatch.app.bench;

import io.chirpwatch.radio.capture.BlockBuffer;
import io.chirpwatch.radio.capture.SampleFormat;
import io.chirpwatch.radio.compliance.Judge;
import io.chirpwatch.radio.compliance.Judgement;
import io.chirpwatch.radio.compliance.Rules;
import io.chirpwatch.radio.phy.Channel;
import io.chirpwatch.radio.phy.Receiver;
import io.chirpwatch.radio.phy.Reception;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** What a simulated sensor records around one frame, and what the monitor makes of it. */
final class Recording {
  /** The time recorded before and after the frame: a little more than the judge looks at. */
  static final double MARGIN_S = 0.065;

  /** Noise is pieced together from this, as drawing each sample would take most of the time. */
  private static final float[] GAUSSIAN = gaussian(1 << 20);

  private static final int PIECE = 1024;

  /** A frame that was heard, and its judgement. */
  record Heard(Reception frame, Judgement judgement) {}

  private final double rateHz;
  private final float[] re;
  private final float[] im;

  /** White noise of this power, for as long as a frame and its margins. */
  Recording(double rateHz, double frameS, double noiseDbfs, SplittableRandom random) {
    this.rateHz = rateHz;
    re = new float[(int) ((frameS + 2 * MARGIN_S) * rateHz)];
    im = new float[re.length];
    float sigma = (float) (Burst.amplitude(noiseDbfs) / Math.sqrt(2));
    for (float[] part : List.of(re, im)) {
      for (int from = 0; from < part.length; from += PIECE) {
        int source = random.nextInt(GAUSSIAN.length - PIECE);
        System.arraycopy(GAUSSIAN, source, part, from, Math.min(PIECE, part.length - from));
      }
      for (int i = 0; i < part.length; i++) {
        part[i] *= sigma;
      }
    }
  }

  /** Adds as much of a burst as fits. Time counts from the frame's start. */
  Recording add(Burst burst, double atS, double dbfs) {
    int at = (int) ((MARGIN_S + atS) * rateHz);
    float gain = (float) Burst.amplitude(dbfs);
    for (int i = Math.max(0, at); i < Math.min(re.length, at + burst.re.length); i++) {
      re[i] += gain * burst.re[i - at];
      im[i] += gain * burst.im[i - at];
    }
    return this;
  }

  /** Gives the sensor unequal gains on I and Q, and so a mirror image, and a DC spike. */
  Recording flawed(double mirrorDbc, double dcDbfs) {
    float imbalance = (float) Burst.amplitude(mirrorDbc);
    float dc = (float) Burst.amplitude(dcDbfs);
    for (int i = 0; i < re.length; i++) {
      re[i] = re[i] * (1 + imbalance) + dc;
      im[i] *= 1 - imbalance;
    }
    return this;
  }

  /** Rounds and clips the samples to a format, receives them, and judges every frame. */
  List<Heard> monitor(SampleFormat format, List<Channel> channels, Rules rules, double centerHz) {
    BlockBuffer samples = new BlockBuffer(format, rateHz, 0);
    samples.append(format.encode(re, im, re.length));
    Judge judge = new Judge(rules.plan(null, centerHz, rateHz));
    List<Heard> heard = new ArrayList<>();
    new Receiver(samples, channels)
        .finish(frame -> heard.add(new Heard(frame, judge.judge(frame, samples))));
    return heard;
  }

  private static float[] gaussian(int length) {
    SplittableRandom random = new SplittableRandom(0);
    float[] values = new float[length];
    for (int i = 0; i < length; i++) {
      values[i] = (float) random.nextGaussian();
    }
    return values;
  }
}
