package io.chirpwatch.radio.capture;

import io.chirpwatch.radio.capture.Container.Part;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Makes captures of a recording's channels. Each fact comes from the user's options, or else from
 * the file's own metadata, or else from its name.
 */
final class Describer {
  static final String EMPTY = "the file is empty: it holds no samples; copy or record it again";

  private static final int PROBES = 8;
  private static final int PROBE_SAMPLES = 4096;
  private static final double HIGHEST_AUDIO_RATE_HZ = 48e3;
  private static final double LOWEST_LIKELY_CENTER_HZ = 10e3;

  private final Container container;
  private final CaptureOptions options;
  private final RecorderName named;
  private final Remarks remarks;

  private Describer(Container container, CaptureOptions options) {
    this.container = container;
    this.options = options;
    this.named = RecorderName.parse(container.name());
    this.remarks = container.remarks();
  }

  static List<Capture> captures(Container container, CaptureOptions options) throws IOException {
    return new Describer(container, options).describe();
  }

  private List<Capture> describe() throws IOException {
    if (container.data().length() <= 0) {
      throw remarks.refusal(EMPTY);
    }
    remarks.compare("--rate", options.rateHz(), container.rateHz(), Hertz::format);
    Double rateHz = first(options.rateHz(), container.rateHz());
    if (rateHz == null) {
      rateHz = fromName("sample rate", named.rateHz());
    }
    if (rateHz == null) {
      throw remarks.refusal("the sample rate is unknown; give it, such as --rate 2M");
    }
    List<Part> parts = parts(rateHz);
    List<Segment> segments = Timeline.of(container, parts, rateHz, undated());
    if (segments.isEmpty()) {
      throw remarks.refusal(EMPTY);
    }
    if (container.kind().equals(Wav.KIND)
        && rateHz <= HIGHEST_AUDIO_RATE_HZ
        && parts.get(0).centerHz() == null) {
      remarks.warn("a WAV file at this rate, with no centre frequency, may be audio and not IQ");
    }
    ByteSource source = container.data().source();
    String kind =
        container.kind()
            + (source.compression() == Compression.NONE ? "" : ", " + source.compression().label());
    List<Integer> channels = channels();
    List<Capture> captures = new ArrayList<>();
    for (int channel : channels) {
      Layout layout =
          new Layout(source, container.encoding(), container.channels(), channel, options.swapIq());
      Capture.Notes notes =
          new Capture.Notes(
              container.name().isBlank() ? "capture" : container.name(),
              channels.size() > 1 ? "-ch" + channel : "",
              remarks.file(),
              kind,
              container.metadata(),
              remarks.assumptions(),
              remarks.warnings(doubts(layout, segments)));
      captures.add(new Capture(notes, layout, rateHz, segments));
    }
    return captures;
  }

  private List<Integer> channels() throws CaptureException {
    int count = container.channels();
    Integer chosen = options.channel();
    if (chosen != null && (chosen < 0 || chosen >= count)) {
      throw remarks.refusal(
          "it has no channel %d; give --channel from 0 to %d".formatted(chosen, count - 1));
    } else if (chosen != null) {
      return List.of(chosen);
    } else if (count > 1 && container.data().source().isPipe()) {
      throw remarks.refusal("a pipe gives only one of its " + count + " channels; give --channel");
    }
    return IntStream.range(0, count).boxed().toList();
  }

  /** The parts, each with what the options say, or else with what the part before it had. */
  private List<Part> parts(double rateHz) throws CaptureException {
    Double statedHz = container.parts().get(0).centerHz();
    // Recorders that do not know their tuning write 0.
    boolean stated = statedHz != null && statedHz != 0;
    Double givenHz = options.centerHz();
    remarks.compare("--center", givenHz, stated ? statedHz : null, Hertz::format);
    if (givenHz == null && !stated) {
      givenHz = fromName("centre", named.centerHz());
    }
    List<Part> parts = new ArrayList<>();
    Part last = Part.only(givenHz, null).get(0);
    for (Part part : container.parts()) {
      Double centerHz = part.centerHz() == null || part.centerHz() == 0 ? null : part.centerHz();
      if (centerHz != null && options.centerHz() != null && statedHz != null && stated) {
        if (!centerHz.equals(statedHz)) {
          remarks.assume("--center is the first centre, and each retune is moved by as much");
        }
        centerHz = options.centerHz() == 0 ? 0 : options.centerHz() + (centerHz - statedHz);
      }
      centerHz = first(centerHz, last.centerHz());
      checkTuning(rateHz, centerHz);
      if (centerHz == null || centerHz == 0) {
        centerHz = null;
        remarks.assume(Captures.UNKNOWN_CENTER);
      } else if (centerHz < LOWEST_LIKELY_CENTER_HZ) {
        remarks.warnOnce(
            "centre",
            "the centre is only %s; if megahertz were meant, give --center with an M, as 868.1M"
                .formatted(Hertz.format(centerHz)));
      }
      last =
          new Part(
              part.sampleStart(),
              part.index(),
              part.headerBytes(),
              centerHz,
              part.time(),
              // A calibration holds for one tuning only.
              first(
                  first(options.fullScaleDbm(), part.fullScaleDbm()),
                  Objects.equals(centerHz, last.centerHz()) ? last.fullScaleDbm() : null),
              first(first(options.position(), part.position()), last.position()));
      parts.add(last);
    }
    return parts;
  }

  private void checkTuning(double rateHz, @Nullable Double centerHz) throws CaptureException {
    try {
      Captures.checkTuning(rateHz, centerHz);
    } catch (IllegalArgumentException e) {
      throw new CaptureException(remarks.file(), String.valueOf(e.getMessage()), e);
    }
  }

  private @Nullable Double fromName(String what, @Nullable Double hertz) {
    if (hertz != null) {
      remarks.assume(what + " " + Hertz.format(hertz) + ", from the file's name");
    }
    return hertz;
  }

  /** The epoch stands in for an unknown start: unlike a file's date, it survives copying. */
  private Instant undated() {
    if (container.parts().stream().anyMatch(part -> part.time() != null)) {
      return Instant.EPOCH;
    }
    if (named.start() != null) {
      remarks.assume(
          "start " + named.start() + ", from the file's name, as UTC unless it has an offset");
      return named.start();
    }
    remarks.assume("start unknown, so times count from " + Instant.EPOCH);
    return Instant.EPOCH;
  }

  /** Looks at samples from all over the longest segment, or from the start of a stream. */
  private List<String> doubts(Layout layout, List<Segment> segments) throws IOException {
    boolean seekable = layout.source().isSeekable();
    Segment segment = segments.get(0);
    for (Segment other : segments) {
      segment = seekable && other.count() > segment.count() ? other : segment;
    }
    long step = seekable ? Math.max(PROBE_SAMPLES, segment.count() / PROBES) : PROBE_SAMPLES;
    int stride = layout.stride();
    ByteArrayOutputStream probes = new ByteArrayOutputStream();
    try (ByteReader bytes = new ByteReader(layout.source())) {
      for (long at = 0; at < segment.count() && at < PROBES * step; at += step) {
        int wanted = (int) Math.min(PROBE_SAMPLES, segment.count() - at) * stride;
        long position = segment.byteOffset() + at * stride;
        byte[] stored = at == 0 ? bytes.read(position, wanted) : bytes.peek(position, wanted);
        probes.write(layout.samples(Arrays.copyOf(stored, stored.length / stride * stride)));
        if (stored.length < wanted) {
          break;
        }
      }
    }
    if (probes.size() == 0) {
      throw remarks.refusal(EMPTY);
    }
    SampleFormat format = layout.encoding().format();
    byte[] samples = probes.toByteArray();
    String impossible = SampleCheck.impossible(format, samples).orElse(null);
    if (impossible != null) {
      throw remarks.refusal(impossible);
    }
    return SampleCheck.doubt(format, samples).stream().toList();
  }

  private static <T> @Nullable T first(@Nullable T preferred, @Nullable T other) {
    return preferred != null ? preferred : other;
  }
}
