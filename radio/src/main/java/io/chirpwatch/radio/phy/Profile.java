package io.chirpwatch.radio.phy;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What frames with an implicit header leave off the air, and which frames it applies to.
 *
 * @param sf the spreading factor, 5 to 12
 * @param bandwidthHz the bandwidth, to within 2%, or null for any
 * @param offsetHz the carrier from the capture's centre, to within half the bandwidth, or null for
 *     any
 * @param syncWord the sync word, 0 to 255, or null for any
 * @param payloadBytes the payload's length, 0 to 255
 * @param codingRate the payload's coding rate
 * @param crc whether a CRC follows the payload
 */
public record Profile(
    int sf,
    @Nullable Double bandwidthHz,
    @Nullable Double offsetHz,
    @Nullable Integer syncWord,
    int payloadBytes,
    CodingRate codingRate,
    boolean crc) {

  /**
   * A CRC can refute a profile, so those with one go first. Then the more particular, and then the
   * longer, as a short one would fit the beginning of a longer frame.
   */
  static final Comparator<Profile> ORDER_OF_TRYING =
      Comparator.comparing(Profile::crc)
          .thenComparingLong(
              each ->
                  Stream.of(each.bandwidthHz, each.offsetHz, each.syncWord)
                      .filter(Objects::nonNull)
                      .count())
          .thenComparingInt(Profile::payloadBytes)
          .reversed();

  /** Checks the ranges. */
  public Profile {
    if (sf < Modulation.MIN_SF || sf > Modulation.MAX_SF) {
      throw new IllegalArgumentException("SF is 5 to 12, not " + sf);
    }
    if (syncWord != null && (syncWord < 0 || syncWord > 0xFF)) {
      throw new IllegalArgumentException("a sync word is 0 to 255, not " + syncWord);
    }
    if (payloadBytes < 0 || payloadBytes > Header.MAX_PAYLOAD_BYTES) {
      throw new IllegalArgumentException("a payload has 0 to 255 bytes, not " + payloadBytes);
    }
  }

  /** The codes that a frame may have under this profile: none if it does not apply. */
  List<FrameCode> codes(Sync sync, Opening opening) {
    double heardHz = sync.modulation().bandwidthHz();
    if (sf != sync.modulation().sf()
        || (bandwidthHz != null && Math.abs(bandwidthHz / heardHz - 1) > 0.02)
        || (offsetHz != null && Math.abs(offsetHz - sync.offsetHz()) > heardHz / 2)
        || (syncWord != null && !Opening.soundAlike(syncWord, opening.syncWord(sf), sf))) {
      return List.of();
    }
    Header header = new Header(payloadBytes, codingRate, crc);
    FrameCode usual = new FrameCode(sf, header, true, true);
    return sf == 6
        ? List.of(usual, new FrameCode(sf, header, true, true, Framing.CLASSIC))
        : List.of(usual);
  }
}
