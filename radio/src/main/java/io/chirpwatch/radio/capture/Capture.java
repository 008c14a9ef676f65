package io.chirpwatch.radio.capture;

import java.io.Serializable;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One channel of one recording, and where its samples lie. Immutable. */
public final class Capture implements Serializable {
  private static final long serialVersionUID = 1;

  /** About what gzip and zstd make of 8-bit noise. */
  private static final double USUAL_PACKING = 2;

  /** What it is called, and what the user should know of it. */
  record Notes(
      String name,
      String channelSuffix,
      String shown,
      String container,
      Container.@Nullable Data metadata,
      List<String> assumptions,
      List<String> warnings)
      implements Serializable {}

  private final Notes notes;
  private final Layout layout;
  private final double rateHz;
  private final List<Segment> segments;

  Capture(Notes notes, Layout layout, double rateHz, List<Segment> segments) {
    this.notes = notes;
    this.layout = layout;
    this.rateHz = rateHz;
    this.segments = List.copyOf(segments);
  }

  /** The file's name without its extensions, and then {@link #channelSuffix}. */
  public String name() {
    return notes.name + notes.channelSuffix;
  }

  /** Such as {@code -ch1} where several channels of one file are read; otherwise empty. */
  public String channelSuffix() {
    return notes.channelSuffix;
  }

  /** The file as the user knows it, for messages. */
  public String shown() {
    return notes.shown;
  }

  /** The kind of file, such as {@code WAV} or {@code raw, gzip}. */
  public String container() {
    return notes.container;
  }

  /** What was inferred rather than stated, a short phrase each. */
  public List<String> assumptions() {
    return notes.assumptions;
  }

  /** What opening it showed to be amiss, a short phrase each. Reading it may show more. */
  public List<String> warnings() {
    return notes.warnings;
  }

  /** The format in which {@link CaptureReader} gives the samples. */
  public SampleFormat format() {
    return layout.encoding().format();
  }

  /** How the file stores the samples, such as {@code cu8}, {@code cs24} or {@code cf32_be}. */
  public String storedFormat() {
    return layout.encoding().label();
  }

  /** Samples per second. */
  public double rateHz() {
    return rateHz;
  }

  /** The segments in the file's order. There is at least one, and none is empty. */
  public List<Segment> segments() {
    return segments;
  }

  /** The centre frequency at the start, or null if unknown. */
  public @Nullable Double centerHz() {
    return segments.get(0).tuning().centerHz();
  }

  /** Every known centre frequency, once, in the order in which they come. */
  public List<Double> centersHz() {
    return segments.stream()
        .flatMap(segment -> Stream.ofNullable(segment.tuning().centerHz()))
        .distinct()
        .toList();
  }

  /** The time of the first sample; the epoch if the file does not say. */
  public Instant start() {
    Segment first = segments.get(0);
    return first.tuning().origin().plus(Timeline.duration(first.firstSample(), rateHz));
  }

  /** The number of samples, or -1 if only reading a pipe or a compressed file will tell. */
  public long sampleCount() {
    Segment last = segments.get(segments.size() - 1);
    return last.count() >= Timeline.UNBOUNDED ? -1 : last.before() + last.count();
  }

  /** The number of samples or, if that is unknown, a guess of at least 1 from the file's size. */
  public long likelySampleCount() {
    return sampleCount() >= 0
        ? sampleCount()
        : 1 + Math.round(USUAL_PACKING * layout.source().storedBytes() / layout.stride());
  }

  /** Whether any sample can be reached without reading those before it. */
  public boolean isSeekable() {
    return layout.source().isSeekable();
  }

  /** Whether its samples come from a pipe, and so can be read only once. */
  public boolean isPipe() {
    return layout.source().isPipe();
  }

  Container.@Nullable Data metadata() {
    return notes.metadata;
  }

  Layout layout() {
    return layout;
  }

  Capture renamed(String name) {
    return new Capture(
        new Notes(
            name, notes.channelSuffix, shown(), container(), metadata(), assumptions(), warnings()),
        layout,
        rateHz,
        segments);
  }

  String baseName() {
    return notes.name;
  }
}
