package io.chirpwatch.radio.capture;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Opens one capture. {@link Batch} opens many. */
public final class Captures {
  /** The assumption that goes with samples whose centre frequency nobody gave. */
  public static final String UNKNOWN_CENTER =
      "centre unknown, so frequencies are offsets from 0 (--center gives it)";

  private static final double LOWEST_RATE_HZ = 1e3;
  private static final double HIGHEST_RATE_HZ = 250e6;
  private static final double HIGHEST_CENTER_HZ = 1e12;

  private Captures() {}

  /** Describes a file that holds one channel of one recording. It reads only a few samples. */
  public static Capture open(Path path, CaptureOptions options) throws CaptureException {
    Batch batch = Batch.open(List.of(path), options);
    if (!batch.refusals().isEmpty()) {
      throw batch.refusals().get(0);
    } else if (batch.captures().size() > 1) {
      throw new CaptureException(
          path.toString(),
          "it holds %d recordings or channels; name one file, and give --channel"
              .formatted(batch.captures().size()));
    }
    return batch.captures().get(0);
  }

  /**
   * Checks that a radio could have this rate and centre.
   *
   * @throws IllegalArgumentException with the cause and the fix, if not
   */
  public static void checkTuning(double rateHz, @Nullable Double centerHz) {
    if (!(rateHz >= LOWEST_RATE_HZ && rateHz <= HIGHEST_RATE_HZ)) {
      throw new IllegalArgumentException(
          "a sample rate of %s is not between %s and %s; give the true one, such as --rate 2M"
              .formatted(
                  Hertz.format(rateHz),
                  Hertz.format(LOWEST_RATE_HZ),
                  Hertz.format(HIGHEST_RATE_HZ)));
    }
    if (centerHz != null && !(centerHz >= 0 && centerHz <= HIGHEST_CENTER_HZ)) {
      throw new IllegalArgumentException(
          "no radio tunes to %s; give the true centre, such as --center 868.1M"
              .formatted(Hertz.format(centerHz)));
    }
  }

  /** Whether a stream's first bytes mark it as WAV, tar or compressed, and so not raw samples. */
  public static boolean isContainer(byte[] firstBytes) {
    Signature signature = new Signature(firstBytes);
    return signature.isWav() || signature.isTar() || Compression.of(firstBytes) != Compression.NONE;
  }
}
