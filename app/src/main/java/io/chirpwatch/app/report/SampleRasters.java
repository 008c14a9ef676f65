package io.chirpwatch.app.report;

import io.chirpwatch.radio.capture.Capture;
import io.chirpwatch.radio.capture.CaptureReader;
import io.chirpwatch.radio.capture.Segment;
import io.chirpwatch.radio.dsp.Welch;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Draws a short capture's waterfalls from its samples, finely enough for chirps to show. The work
 * is bounded: the longer the capture, the further apart its windows lie.
 */
final class SampleRasters {
  /** Beyond this, the windows would lie so far apart that a frame could slip between them. */
  private static final double LONGEST_S = 60;

  private static final int MOST_STREAMS = 16;

  /** All of a compressed file must be unpacked again, however little of it is drawn. */
  private static final long MOST_PACKED_SAMPLES = 4 << 20;

  /** A window is at most this long: a quarter of the symbol of SF7 at 125 kHz. */
  private static final double WINDOW_S = 256e-6;

  private static final int MOST_WINDOWS = 8192;

  /** Windows further apart than this show no chirps, so several share a row. */
  private static final double FINE_HOP_S = 2e-3;

  private static final int WINDOWS_SHARING_A_ROW = 4;
  private static final int READ_SAMPLES = 1 << 16;

  /** A float's exponent and first four bits are left: its logarithm to 0.3 dB. */
  private static final int DROPPED_BITS = 19;

  private final Capture capture;
  private final CaptureReader reader;
  private final int size;
  private final Welch welch;
  private final float[] re;
  private final float[] im;
  private final byte[] row;
  private final byte[] cellOfPower = new byte[1 << (32 - DROPPED_BITS)];

  private SampleRasters(Capture capture, CaptureReader reader) {
    this.capture = capture;
    this.reader = reader;
    size =
        Math.max(64, Math.min(512, Integer.highestOneBit((int) (capture.rateHz() * WINDOW_S - 1))));
    welch = new Welch(size);
    re = new float[size];
    im = new float[size];
    row = new byte[size];
    for (int bits = 0; bits < cellOfPower.length / 2; bits++) {
      float power = Float.intBitsToFloat((2 * bits + 1) << (DROPPED_BITS - 1));
      cellOfPower[bits] = Raster.cell(10 * Math.log10(power * (double) size / capture.rateHz()));
    }
  }

  /**
   * One for each of the capture's streams, or none if it does not suit.
   *
   * @param samples how many the replay could read
   * @param mostCells in all of them together
   */
  static List<Raster> of(Capture capture, long samples, int mostCells) throws IOException {
    Map<Segment.Tuning, List<Segment>> streams = new LinkedHashMap<>();
    for (Segment whole : capture.segments()) {
      long count = Math.min(whole.count(), samples - whole.before());
      if (count > 0) {
        streams
            .computeIfAbsent(whole.tuning(), tuning -> new ArrayList<>())
            .add(new Segment(whole.before(), whole.firstSample(), count, 0, whole.tuning(), null));
      }
    }
    long span = streams.values().stream().mapToLong(SampleRasters::span).sum();
    if (capture.isPipe()
        || (!capture.isSeekable() && samples > MOST_PACKED_SAMPLES)
        || streams.size() > MOST_STREAMS
        || span > LONGEST_S * capture.rateHz()) {
      return List.of();
    }
    try (CaptureReader reader = new CaptureReader(capture)) {
      SampleRasters drawing = new SampleRasters(capture, reader);
      int hop = drawing.hop(span, mostCells);
      List<Raster> rasters = new ArrayList<>();
      for (List<Segment> stream : streams.values()) {
        rasters.add(drawing.draw(stream, hop));
      }
      rasters.removeIf(raster -> raster.size() == 0);
      return rasters;
    }
  }

  private static long span(List<Segment> stream) {
    return stream.get(stream.size() - 1).endSample() - stream.get(0).firstSample();
  }

  /** From one window to the next. A compressed file cannot be read backwards, so none overlap. */
  private int hop(long span, int mostCells) {
    int windows = Math.max(1, Math.min(MOST_WINDOWS, mostCells / size));
    return (int) Math.max(capture.isSeekable() ? size / 4 : size, (span + windows - 1) / windows);
  }

  private Raster draw(List<Segment> stream, int hop) throws IOException {
    double rateHz = capture.rateHz();
    Segment.Tuning tuning = stream.get(0).tuning();
    Double centerHz = tuning.centerHz();
    double binHz = rateHz / size;
    double lowHz = (centerHz == null ? 0 : centerHz) - rateHz / 2 - binHz / 2;
    long first = stream.get(0).firstSample();
    // A row stands for the hop around its window's middle.
    long lead = Math.max(0, (size - hop) / 2);
    Instant start = tuning.origin().plusNanos(Math.round(1e9 * (first + lead) / rateHz));
    double hopS = hop / rateHz;
    Raster raster =
        new Raster(
            new Raster.View(capture.name(), centerHz, tuning.fullScaleDbm(), lowHz, binHz, size),
            start,
            hopS > FINE_HOP_S ? WINDOWS_SHARING_A_ROW * hopS : hopS,
            Math.min(1, (double) size / hop));
    int bytesPerSample = capture.format().bytesPerSample();
    int perRead = hop > 8 * size ? 1 : READ_SAMPLES / hop;
    for (Segment segment : stream) {
      long window = (segment.firstSample() - first + hop - 1) / hop;
      for (long at = first + window * hop;
          at + size <= segment.endSample();
          at = first + window * hop) {
        int count = (int) Math.min((perRead - 1L) * hop + size, segment.endSample() - at);
        byte[] bytes = reader.read(segment.before() + at - segment.firstSample(), count);
        if (bytes.length < count * bytesPerSample) {
          throw new IOException(capture.shown() + " has changed since it was replayed");
        }
        for (int sample = 0; sample + size <= count; sample += hop, window++) {
          measure(bytes, sample * bytesPerSample);
          raster.add(window * hopS, (window + 1) * hopS, row);
        }
      }
    }
    return raster;
  }

  private void measure(byte[] bytes, int offset) {
    capture.format().decode(bytes, offset, size, re, im, 0);
    welch.transform(re, im);
    for (int bin = 0; bin < size; bin++) {
      float power = re[bin] * re[bin] + im[bin] * im[bin];
      row[bin] = cellOfPower[Float.floatToRawIntBits(power) >>> DROPPED_BITS];
    }
  }
}
