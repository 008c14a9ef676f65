package io.chirpwatch.radio.compliance;

import io.chirpwatch.radio.phy.Crc;
import io.chirpwatch.radio.phy.Reception;
import java.util.HexFormat;
import java.util.Optional;

/**
 * The cleartext address of a LoRaWAN data frame, which is laid out as:
 *
 * <pre>
 * MHDR 1 | DevAddr 4, least significant first | FCtrl 1 | FCnt 2 | FOpts 0-15 | FPort, data | MIC 4
 * MHDR:  type, 3 bits (2 to 5 are data, the odd ones downlinks) | reserved, 3 | major version, 2
 * FCtrl: flags, 4 bits | length of FOpts, 4
 * </pre>
 *
 * @param devAddr eight lower-case hex digits, most significant first
 * @param downlink whether a gateway sent the frame to that device
 */
public record LoRaWanHeader(String devAddr, boolean downlink) {
  private static final int PUBLIC_SYNC_WORD = 0x34;
  private static final int PRIVATE_SYNC_WORD = 0x12;
  private static final int HEADER_BYTES = 8;
  private static final int MIC_BYTES = 4;

  /**
   * Reads the header if the frame plausibly is LoRaWAN data. The MIC cannot be checked without
   * keys, so all else must agree: sync word, type, version, lengths, and a good CRC on an uplink or
   * none on a downlink. Polarity is not asked for, since a sensor may have I and Q swapped.
   */
  public static Optional<LoRaWanHeader> of(Reception frame) {
    String hex = frame.payloadHex();
    if (hex == null
        || hex.length() < 2 * (HEADER_BYTES + MIC_BYTES)
        || (frame.syncWord() != PUBLIC_SYNC_WORD && frame.syncWord() != PRIVATE_SYNC_WORD)) {
      return Optional.empty();
    }
    byte[] bytes = HexFormat.of().parseHex(hex);
    int type = (bytes[0] & 0xFF) >> 5;
    boolean downlink = type % 2 == 1;
    int options = bytes[5] & 0x0F;
    int portAndData = bytes.length - HEADER_BYTES - options - MIC_BYTES;
    if (type < 2
        || type > 5
        || (bytes[0] & 0x1F) != 0
        || frame.crc() != (downlink ? Crc.ABSENT : Crc.OK)
        || portAndData < 0
        // MAC commands go in FOpts or on port 0, never in both.
        || (options > 0 && portAndData > 0 && bytes[HEADER_BYTES + options] == 0)) {
      return Optional.empty();
    }
    byte[] address = {bytes[4], bytes[3], bytes[2], bytes[1]};
    return Optional.of(new LoRaWanHeader(HexFormat.of().formatHex(address), downlink));
  }
}
