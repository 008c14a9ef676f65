package io.chirpwatch.radio.compliance;

import io.chirpwatch.radio.compliance.Sender.Kind;
import io.chirpwatch.radio.phy.Crc;

/**
 * Reads the cleartext of a LoRaWAN frame. Sizes are in bytes, and numbers are little-endian.
 *
 * <pre>
 * data:         MHDR 1 | DevAddr 4 | FCtrl 1 | FCnt 2 | FOpts 0-15 | FPort, data | MIC 4
 * join request: MHDR 1 | JoinEUI 8 | DevEUI 8 | nonce 2 | MIC 4
 * join accept:  MHDR 1 | 16 or 32, encrypted
 * MHDR:  type, 3 bits (2 to 5 are data, the odd ones downlinks) | reserved, 3 | major version, 2
 * FCtrl: flags, 4 bits | length of FOpts, 4
 * </pre>
 *
 * <p>The MIC cannot be checked without keys, so all else must agree. An uplink's polarity is not
 * asked for, since a sensor may have I and Q swapped.
 */
final class LoRaWanHeader {
  private static final int PUBLIC_SYNC_WORD = 0x34;

  /** Most other LoRa protocols use this too, so only data frames are believed on it. */
  private static final int PRIVATE_SYNC_WORD = 0x12;

  private static final int JOIN_REQUEST = 0;
  private static final int JOIN_ACCEPT = 1;
  private static final int LAST_DATA_TYPE = 5;
  private static final int JOIN_REQUEST_BYTES = 23;
  private static final int HEADER_BYTES = 8;
  private static final int MIC_BYTES = 4;

  private LoRaWanHeader() {}

  static Sender read(byte[] bytes, int syncWord, Crc crc, boolean inverted) {
    if (bytes.length < HEADER_BYTES + MIC_BYTES
        || (syncWord != PUBLIC_SYNC_WORD && syncWord != PRIVATE_SYNC_WORD)
        || (bytes[0] & 0x1F) != 0) {
      return Sender.NOBODY;
    }
    int type = (bytes[0] & 0xFF) >> 5;
    boolean downlink = type % 2 == 1;
    // Downlinks should have no CRC, but a gateway can be set to add one.
    if (type > LAST_DATA_TYPE || !(downlink ? crc == Crc.ABSENT || inverted : crc == Crc.OK)) {
      return Sender.NOBODY;
    }
    if (type > JOIN_ACCEPT) {
      return data(bytes, downlink);
    }
    return syncWord == PUBLIC_SYNC_WORD ? join(bytes, type) : Sender.NOBODY;
  }

  private static Sender join(byte[] bytes, int type) {
    if (type == JOIN_REQUEST && bytes.length == JOIN_REQUEST_BYTES) {
      String devEui = Sender.hex(bytes, 9, 8);
      // Devices that were never given an EUI all send the same blank one.
      return new Sender(Kind.LORAWAN_JOIN, null, devEui.matches("0+|f+") ? null : devEui);
    }
    return type == JOIN_ACCEPT && (bytes.length == 17 || bytes.length == 33)
        ? new Sender(Kind.LORAWAN_DOWNLINK, null, null)
        : Sender.NOBODY;
  }

  private static Sender data(byte[] bytes, boolean downlink) {
    int options = bytes[5] & 0x0F;
    int portAndData = bytes.length - HEADER_BYTES - options - MIC_BYTES;
    // MAC commands go in FOpts or on port 0, never in both.
    if (portAndData < 0 || (options > 0 && portAndData > 0 && bytes[HEADER_BYTES + options] == 0)) {
      return Sender.NOBODY;
    }
    String devAddr = Sender.hex(bytes, 1, 4);
    return downlink
        ? new Sender(Kind.LORAWAN_DOWNLINK, devAddr, null)
        : new Sender(Kind.LORAWAN_UPLINK, devAddr, devAddr);
  }
}
