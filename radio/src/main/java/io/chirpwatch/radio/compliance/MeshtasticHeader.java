package io.chirpwatch.radio.compliance;

import io.chirpwatch.radio.compliance.Sender.Kind;
import io.chirpwatch.radio.phy.Crc;

/**
 * Reads the cleartext of a Meshtastic packet. Sizes are in bytes, and numbers are little-endian.
 *
 * <pre>
 * to 4 | from 4 | id 4 | flags 1 | channel 1 | next hop 1 | relay 1 | encrypted data
 * flags: hops at the start, 3 bits | via MQTT, 1 | wants an ack, 1 | hops left, 3
 * </pre>
 *
 * <p>"From" is the author, and stays the same as the mesh passes the packet on. "Relay" is the low
 * byte of the node that transmits, too little to name it; older firmware leaves it zero.
 */
final class MeshtasticHeader {
  static final int SYNC_WORD = 0x2B;

  private static final int BYTES = 16;
  private static final int FROM = 4;
  private static final int FLAGS = 12;
  private static final int NEXT_HOP = 14;
  private static final int RELAY = 15;
  private static final int VIA_MQTT = 0x10;

  private MeshtasticHeader() {}

  static Sender read(byte[] bytes, Crc crc) {
    if (crc != Crc.OK || bytes.length < BYTES) {
      return Sender.NOBODY;
    }
    String from = Sender.hex(bytes, FROM, 4);
    if (from.matches("0+|f+")) {
      return Sender.NOBODY;
    }
    int hopsAtStart = (bytes[FLAGS] & 0xFF) >> 5;
    int hopsLeft = bytes[FLAGS] & 7;
    // Zero means "not set", so a node whose low byte is zero signs with 0xFF.
    boolean signed = bytes[RELAY] == (bytes[FROM] == 0 ? (byte) 0xFF : bytes[FROM]);
    // The oldest firmware leaves the hops at the start zero too, which looks like a last hop.
    boolean unsigned = bytes[RELAY] == 0 && bytes[NEXT_HOP] == 0 && hopsAtStart > 0;
    return hopsLeft == hopsAtStart && (bytes[FLAGS] & VIA_MQTT) == 0 && (signed || unsigned)
        ? new Sender(Kind.MESHTASTIC, null, "!" + from)
        : new Sender(Kind.MESHTASTIC_RELAY, null, null);
  }
}
