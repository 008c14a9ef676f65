package io.chirpwatch.radio.capture;

import static java.time.temporal.ChronoField.NANO_OF_SECOND;

import io.chirpwatch.radio.capture.Container.Part;
import io.chirpwatch.radio.capture.Segment.Tuning;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Lays a recording's parts out on the sample clock and in the file, as segments and streams. */
final class Timeline {
  /** The count of a segment that lasts until the data end. */
  static final long UNBOUNDED = 1L << 53;

  /** A stamp from the recorder's clock may be this far from the sample clock's time. */
  private static final double JITTER_S = 0.01;

  private static final double DRIFT = 100e-6;

  /** The same, for stamps in whole seconds, and where the radio's own count vouches for a part. */
  private static final double COARSE_JITTER_S = 1;

  /** Indices up to here leave room below 2^53, where doubles stop holding every one. */
  private static final long MAX_INDEX = 1L << 52;

  private static final double MAX_CLOCK_AGE_S = 3e10;

  private final Container container;
  private final double rateHz;
  private final Remarks remarks;
  private final List<Segment> segments = new ArrayList<>();
  private long indexShift;
  private @Nullable Instant lastStamp;
  private long lastStampIndex;

  private Timeline(Container container, double rateHz) {
    this.container = container;
    this.rateHz = rateHz;
    this.remarks = container.remarks();
  }

  /**
   * The segments that the data hold; none if they hold no sample.
   *
   * @param parts the container's, with every centre, calibration and position filled in
   * @param undated the first sample's time if no part has one
   */
  static List<Segment> of(Container container, List<Part> parts, double rateHz, Instant undated)
      throws CaptureException {
    return new Timeline(container, rateHz).layOut(parts, undated);
  }

  static Duration duration(long samples, double rateHz) {
    long seconds = (long) (samples / rateHz);
    double rest = Math.fma((double) -seconds, rateHz, (double) samples);
    return Duration.ofSeconds(seconds, Math.round(rest * 1e9 / rateHz));
  }

  private List<Segment> layOut(List<Part> parts, Instant undated) throws CaptureException {
    int stride = 2 * container.encoding().bytes() * container.channels();
    long length = container.data().length();
    long[] indices = indices(parts);
    Instant origin = origin(parts, indices, undated);
    long at = 0;
    for (int i = 0; i < parts.size(); i++) {
      Part part = parts.get(i);
      at += part.headerBytes();
      long held = Math.max(0, length - at) / stride;
      boolean last = i + 1 == parts.size();
      long stated = last ? held : parts.get(i + 1).sampleStart() - part.sampleStart();
      long count = last && length == ByteSource.UNKNOWN ? UNBOUNDED : Math.min(held, stated);
      if (count > 0) {
        add(part, indices[i], count, container.data().offset() + at, origin);
      }
      if (held < stated) {
        remarks.warn(
            "the samples end at %d, but the metadata has a capture at %d; the file is cut short"
                .formatted(part.sampleStart() + held, part.sampleStart() + stated));
        break;
      }
      if (last && length != ByteSource.UNKNOWN && length > at && (length - at) % stride != 0) {
        remarks.warn(Tally.CUT_SHORT);
      }
      at += stated * stride;
    }
    return segments;
  }

  /** A part with no index of its own follows the one before. */
  private long[] indices(List<Part> parts) throws CaptureException {
    long first = Objects.requireNonNullElse(parts.get(0).index(), 0L);
    if (!isCountable(first)) {
      indexShift = first;
      remarks.assume(
          "sample indices count from core:global_index " + first + ", which is too large");
    }
    long[] indices = new long[parts.size()];
    for (int i = 0; i < indices.length; i++) {
      Part part = parts.get(i);
      if (part.index() != null) {
        indices[i] = Math.max(0, part.index() - indexShift);
      } else if (i > 0) {
        indices[i] = indices[i - 1] + part.sampleStart() - parts.get(i - 1).sampleStart();
      }
      if (part.index() != null && !isCountable(indices[i])) {
        throw remarks.refusal("core:global_index leaps to " + part.index() + "; correct it");
      }
    }
    return indices;
  }

  private boolean isCountable(long index) {
    return index <= MAX_INDEX && index / rateHz <= MAX_CLOCK_AGE_S;
  }

  private Instant origin(List<Part> parts, long[] indices, Instant undated) {
    for (int i = 0; i < indices.length; i++) {
      Instant time = parts.get(i).time();
      if (time != null) {
        return time.minus(duration(indices[i], rateHz));
      }
    }
    return undated.minus(duration(indices[0], rateHz));
  }

  private void add(Part part, long index, long count, long byteOffset, Instant firstOrigin) {
    Segment last = segments.isEmpty() ? null : segments.get(segments.size() - 1);
    Tuning tuning =
        last == null
            ? new Tuning(0, firstOrigin, part.centerHz(), part.fullScaleDbm())
            : tuningAfter(last, part, index);
    if (part.time() != null && !part.time().equals(lastStamp)) {
      lastStamp = part.time();
      lastStampIndex = index;
    }
    long before = last == null ? 0 : last.before() + last.count();
    segments.add(new Segment(before, index, count, byteOffset, tuning, part.position()));
  }

  private Tuning tuningAfter(Segment last, Part part, long index) {
    Tuning tuning = last.tuning();
    boolean wentBack = index < last.endSample();
    boolean changed =
        wentBack
            || !Objects.equals(part.centerHz(), tuning.centerHz())
            || !Objects.equals(part.fullScaleDbm(), tuning.fullScaleDbm());
    if (wentBack) {
      remarks.warnOnce(
          "back",
          "core:global_index goes back at sample %d, so a new stream starts"
              .formatted(part.sampleStart()));
    }
    Instant time = tuning.origin().plus(duration(Math.max(index, last.endSample()), rateHz));
    Instant stamp = part.time();
    Instant previous = lastStamp;
    // Some recorders stamp every part with the recording's start.
    if (stamp != null && previous != null && !stamp.equals(previous)) {
      double elapsedS = (Math.max(index, last.endSample()) - lastStampIndex) / rateHz;
      Duration apart = Duration.between(previous, stamp);
      double jumpS = apart.getSeconds() + apart.getNano() / 1e9 - elapsedS;
      boolean wholeSeconds = stamp.get(NANO_OF_SECOND) == 0 && previous.get(NANO_OF_SECOND) == 0;
      double slackS = wholeSeconds || part.index() != null ? COARSE_JITTER_S : JITTER_S;
      boolean jumped = Math.abs(jumpS) >= slackS + (wholeSeconds ? 0 : DRIFT * elapsedS);
      if (jumped && !changed) {
        remarks.warnOnce(
            "jump",
            "core:datetime jumps to %s at sample %d, so a new stream starts"
                .formatted(stamp, part.sampleStart()));
      }
      changed |= jumped;
      if (jumped || (changed && (!wholeSeconds || stamp.isAfter(time)))) {
        time = stamp;
      } else if (Math.abs(jumpS) > JITTER_S) {
        remarks.assume("the sample count is trusted where core:datetime is within a second of it");
      }
    }
    return changed
        ? new Tuning(
            tuning.stream() + 1,
            time.minus(duration(index, rateHz)),
            part.centerHz(),
            part.fullScaleDbm())
        : tuning;
  }
}
