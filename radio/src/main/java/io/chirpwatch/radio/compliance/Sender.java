package io.chirpwatch.radio.compliance;

import io.chirpwatch.radio.phy.Crc;
import io.chirpwatch.radio.phy.Reception;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Who sent a frame, as far as its cleartext header tells. Nothing is decrypted or authenticated.
 *
 * @param kind what the frame is
 * @param devAddr the LoRaWAN address that a data frame is from or to: eight lower-case hex digits,
 *     most significant first
 * @param transmitter whose airtime it is: a DevAddr, a DevEUI of sixteen digits, or a Meshtastic
 *     node such as {@code !a1b2c3d4}; null wherever that would be a guess
 */
public record Sender(Kind kind, @Nullable String devAddr, @Nullable String transmitter) {
  static final Sender NOBODY = new Sender(Kind.UNKNOWN, null, null);

  /** What a frame is. Later releases may add more. */
  public enum Kind {
    LORAWAN_UPLINK,
    /** A join request. */
    LORAWAN_JOIN,
    /** Sent by a gateway, which the frame does not name. */
    LORAWAN_DOWNLINK,
    /** Sent by the node that wrote it. */
    MESHTASTIC,
    /** Perhaps passed on by another node, which the frame does not name in full. */
    MESHTASTIC_RELAY,
    UNKNOWN;

    /** The name in records, such as {@code lorawan-uplink}. */
    public String label() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  /** Reads a frame's header. */
  public static Sender of(Reception frame) {
    return of(frame.syncWord(), frame.crc(), frame.inverted(), frame.payloadHex());
  }

  /** Reads a header from a frame's fields. */
  public static Sender of(
      @Nullable Integer syncWord, Crc crc, boolean inverted, @Nullable String payloadHex) {
    if (syncWord == null || payloadHex == null || crc == Crc.BAD) {
      return NOBODY;
    }
    byte[] bytes = HexFormat.of().parseHex(payloadHex);
    return syncWord == MeshtasticHeader.SYNC_WORD
        ? MeshtasticHeader.read(bytes, crc)
        : LoRaWanHeader.read(bytes, syncWord, crc, inverted);
  }

  /** What charging airtime to {@link #transmitter} takes for granted, as sentences. */
  public List<String> assumptions() {
    return switch (kind) {
      case LORAWAN_UPLINK ->
          List.of("The DevAddr is one device's alone, though a network may give it to several.");
      case LORAWAN_JOIN -> List.of("The DevEUI in the join requests is the sender's own.");
      case MESHTASTIC -> List.of("Only the node's own packets count, not those that it relays.");
      default -> List.of();
    };
  }

  /** A little-endian number as hex digits, most significant first. */
  static String hex(byte[] bytes, int from, int count) {
    byte[] reversed = new byte[count];
    for (int i = 0; i < count; i++) {
      reversed[i] = bytes[from + count - 1 - i];
    }
    return HexFormat.of().formatHex(reversed);
  }
}
