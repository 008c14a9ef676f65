package io.chirpwatch.app.dashboard;

import io.chirpwatch.jobs.DeviceAirtime;
import io.chirpwatch.schemas.Codec;
import io.chirpwatch.schemas.Frame;
import io.chirpwatch.schemas.UnreadableRecordException;
import io.chirpwatch.schemas.Verdict;
import io.chirpwatch.schemas.Verdicts;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A frame as Kafka had it, with what a search needs of it.
 *
 * @param verdict the worst of its three
 * @param content the same for each sensor's frame of one transmission
 * @param text all that a search looks in, in lower case
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record HeldFrame(
    Arrival arrival,
    byte[] encoded,
    String id,
    String sensor,
    @Nullable String device,
    @Nullable String transmitter,
    long timeMs,
    int sf,
    Verdict verdict,
    long content,
    String text) {

  /** The sensor's name is passed so that all its frames share one string. */
  static HeldFrame of(Frame frame, byte[] encoded, String sensor, Arrival arrival) {
    String device = frame.getDevice();
    String transmitter = frame.getTransmitter();
    String text =
        Stream.of(frame.getId(), sensor, device, transmitter, frame.getKind(), frame.getPayload())
            .filter(Objects::nonNull)
            .distinct()
            .collect(Collectors.joining("\n"));
    return new HeldFrame(
        arrival,
        encoded,
        frame.getId(),
        sensor,
        device,
        Objects.equals(device, transmitter) ? device : transmitter,
        frame.getTime().toEpochMilli(),
        frame.getSf(),
        worst(frame.getVerdicts()),
        DeviceAirtime.content(frame),
        text.toLowerCase(Locale.ROOT));
  }

  private static Verdict worst(Verdicts verdicts) {
    List<Verdict> all = List.of(verdicts.getMask(), verdicts.getShape(), verdicts.getBand());
    if (all.contains(Verdict.FAIL)) {
      return Verdict.FAIL;
    }
    return all.contains(Verdict.INCONCLUSIVE) ? Verdict.INCONCLUSIVE : Verdict.PASS;
  }

  Frame frame() {
    try {
      return Codec.FRAMES.decode(encoded);
    } catch (UnreadableRecordException e) {
      throw new IllegalStateException("it was read once before", e);
    }
  }

  long bytes() {
    return 160
        + encoded.length
        + Shelf.bytesOf(id)
        + Shelf.bytesOf(transmitter)
        + Shelf.bytesOf(device)
        + Shelf.bytesOf(text);
  }
}
