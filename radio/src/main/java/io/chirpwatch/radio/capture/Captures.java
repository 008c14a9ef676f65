package io.chirpwatch.radio.capture;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Opens SigMF, WAV and raw captures. Each fact comes from the user's options, or else from the
 * file's own metadata, or else from its name.
 */
public final class Captures {
  /** The assumption that goes with samples whose centre frequency nobody gave. */
  public static final String UNKNOWN_CENTER =
      "centre unknown, so frequencies are offsets from 0 (--center gives it)";

  static final String EMPTY = "the file holds no samples; copy or record it again";

  private static final double LOWEST_RATE_HZ = 1e3;
  private static final double HIGHEST_RATE_HZ = 250e6;
  private static final double HIGHEST_CENTER_HZ = 1e12;

  private final Path path;
  private final Container container;
  private final RecorderName named;
  private final List<String> assumptions = new ArrayList<>();

  private Captures(Path path, Container container) {
    this.path = path;
    this.container = container;
    this.named = RecorderName.parse(FileName.of(container.data()).base());
  }

  /** Describes a capture without reading its samples. */
  public static Capture open(Path path, CaptureOptions options) throws CaptureException {
    try {
      Container container = Containers.read(path, options);
      Files.newByteChannel(container.data()).close();
      return new Captures(path, container).describe(options);
    } catch (CaptureException e) {
      throw e;
    } catch (AccessDeniedException e) {
      throw new CaptureException(Path.of(e.getFile()), "permission denied; make it readable", e);
    } catch (IOException e) {
      throw new CaptureException(
          path, "cannot be read (" + e.getMessage() + "); check the file", e);
    }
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

  /** Whether a stream's first bytes mark it as WAV or compressed, and so not raw samples. */
  public static boolean isContainer(byte[] firstBytes) {
    String head = Containers.head(firstBytes);
    return Containers.isWav(head) || Containers.isCompressed(head);
  }

  private Capture describe(CaptureOptions options) throws CaptureException {
    int size = container.format().bytesPerSample();
    if (container.length() < size) {
      throw new CaptureException(container.data(), EMPTY);
    }
    Double rateHz = choose("sample rate", options.rateHz(), container.rateHz(), named.rateHz());
    if (rateHz == null) {
      throw new CaptureException(path, "the sample rate is unknown; give it, such as --rate 2M");
    }
    Double centerHz = choose("centre", options.centerHz(), container.centerHz(), named.centerHz());
    try {
      checkTuning(rateHz, centerHz);
    } catch (IllegalArgumentException e) {
      throw new CaptureException(path, String.valueOf(e.getMessage()), e);
    }
    // Recorders that do not know their tuning write 0.
    if (centerHz == null || centerHz == 0) {
      centerHz = null;
      assumptions.add(UNKNOWN_CENTER);
    }
    List<String> warnings = new ArrayList<>(container.warnings());
    if (container.length() % size != 0) {
      warnings.add("the last sample is cut short and is left out");
    }
    Instant start = start();
    return new Capture(
        FileName.of(container.data()).base(),
        container.data().toUri(),
        container.format(),
        rateHz,
        centerHz,
        start,
        container.offset(),
        container.length() / size,
        assumptions,
        warnings);
  }

  private @Nullable Double choose(
      String what, @Nullable Double option, @Nullable Double stated, @Nullable Double fromName) {
    if (option != null || stated != null) {
      return option != null ? option : stated;
    }
    if (fromName != null) {
      assumptions.add(what + " " + Hertz.format(fromName) + ", from the file's name");
    }
    return fromName;
  }

  /** The epoch stands in for an unknown start: unlike a file's date, it survives copying. */
  private Instant start() {
    if (container.start() != null) {
      return container.start();
    }
    if (named.start() != null) {
      assumptions.add("start " + named.start() + ", from the file's name, read as UTC");
      return named.start();
    }
    assumptions.add("start unknown, so times count from " + Instant.EPOCH);
    return Instant.EPOCH;
  }
}
