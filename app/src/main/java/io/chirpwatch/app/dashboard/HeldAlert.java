package io.chirpwatch.app.dashboard;

import io.chirpwatch.schemas.Alert;
import io.chirpwatch.schemas.AlertState;
import io.chirpwatch.schemas.Codec;
import io.chirpwatch.schemas.UnreadableRecordException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An alert as it last stood.
 *
 * @param arrival that of its first record
 * @param summary all of it but its curves
 * @param faultKind what its curves show, which outlasts them
 * @param encoded all of it; null if it has no curves, or there was no room for them
 * @param frame the one that raised it, which stays here when newer frames push it out
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record HeldAlert(
    Arrival arrival,
    Alert summary,
    @Nullable String faultKind,
    byte @Nullable [] encoded,
    @Nullable HeldFrame frame) {

  HeldAlert withEvidence(byte @Nullable [] encoded, @Nullable HeldFrame frame) {
    return new HeldAlert(arrival, summary, faultKind, encoded, frame);
  }

  boolean isOpen() {
    return summary.getState() == AlertState.OPEN;
  }

  /** The sensors that raised or heard it. */
  Stream<String> sensors() {
    return Stream.concat(Stream.of(summary.getSensor()), summary.getSensors().stream()).distinct();
  }

  Alert whole() {
    try {
      return encoded == null ? summary : Codec.ALERTS.decode(encoded);
    } catch (UnreadableRecordException e) {
      throw new IllegalStateException("it was read once before", e);
    }
  }

  long summaryBytes() {
    Stream<@Nullable String> texts =
        Stream.of(
            summary.getId(),
            summary.getRule(),
            summary.getSensor(),
            summary.getFrameId(),
            summary.getDevice(),
            summary.getUnit(),
            faultKind,
            summary.getMessage());
    return 600
        + texts.mapToLong(Shelf::bytesOf).sum()
        + summary.getAssumptions().stream().mapToLong(Shelf::bytesOf).sum()
        + summary.getSensors().stream().mapToLong(Shelf::bytesOf).sum();
  }

  long evidenceBytes() {
    return (encoded == null ? 0 : encoded.length) + (frame == null ? 0 : frame.bytes());
  }
}
