package io.chirpwatch.app.export;

import io.chirpwatch.schemas.CrcStatus;
import io.chirpwatch.schemas.Frame;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.HexFormat;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Writes frames as a pcap file of LoRaTap packets, for Wireshark.
 *
 * <p>The headers are of version 0, because Wireshark 4.0 takes the rest of a longer one for the
 * payload. That version cannot mark a bad CRC, so such frames are left out, as a gateway does.
 */
public final class LoRaTap implements RecordWriter<Frame> {
  private static final int PCAP_MAGIC = 0xa1b2c3d4;
  private static final int PCAP_HEADER_BYTES = 24;
  private static final int PACKET_HEADER_BYTES = 16;
  private static final int SNAPSHOT_BYTES = 65_535;
  private static final int LINK_TYPE = 270;

  private static final int HEADER_BYTES = 15;
  private static final double BANDWIDTH_STEP_HZ = 125e3;
  private static final int LOWEST_RSSI_DBM = -139;
  private static final int UNKNOWN_RSSI = 255;
  private static final long MAX_UINT32 = 0xffff_ffffL;

  private final OutputStream out;

  /** Writes the file's header. */
  public LoRaTap(OutputStream out) throws IOException {
    this.out = out;
    out.write(
        ByteBuffer.allocate(PCAP_HEADER_BYTES)
            .putInt(PCAP_MAGIC)
            .putShort((short) 2) // Version 2.4.
            .putShort((short) 4)
            .putLong(0) // Reserved.
            .putInt(SNAPSHOT_BYTES)
            .putInt(LINK_TYPE)
            .array());
  }

  @Override
  public void write(Frame frame) throws IOException {
    byte[] payload = soundPayload(frame);
    if (payload == null) {
      return;
    }
    int length = HEADER_BYTES + payload.length;
    Instant time = frame.getTime().isBefore(Instant.EPOCH) ? Instant.EPOCH : frame.getTime();
    long frequencyHz = Math.round(frame.getFrequencyHz());
    double steps = frame.getBandwidthHz() / BANDWIDTH_STEP_HZ;
    out.write(
        ByteBuffer.allocate(PACKET_HEADER_BYTES + length)
            .putInt((int) Math.min(time.getEpochSecond(), MAX_UINT32))
            .putInt(time.getNano() / 1000)
            .putInt(length)
            .putInt(length)
            .putShort((short) 0) // LoRaTap's version, and padding.
            .putShort((short) HEADER_BYTES)
            .putInt(frequencyHz < 0 || frequencyHz > MAX_UINT32 ? 0 : (int) frequencyHz)
            .put((byte) (steps == Math.rint(steps) ? steps : 0))
            .put((byte) frame.getSf())
            .put((byte) rssi(frame.getPowerDbm()))
            .put((byte) UNKNOWN_RSSI) // The receiver's greatest and current levels.
            .put((byte) UNKNOWN_RSSI)
            .put((byte) clamp(4 * frame.getSnrDb(), Byte.MIN_VALUE, Byte.MAX_VALUE))
            .put(Objects.requireNonNullElse(frame.getSyncWord(), 0).byteValue())
            .put(payload)
            .array());
  }

  private static byte @Nullable [] soundPayload(Frame frame) {
    String hex = frame.getPayload();
    if (hex == null || frame.getCrc() == CrcStatus.BAD) {
      return null;
    }
    try {
      return hex.length() < SNAPSHOT_BYTES ? HexFormat.of().parseHex(hex) : null;
    } catch (IllegalArgumentException fromAnotherProducer) {
      return null;
    }
  }

  /** Whole decibels at any SNR, as Wireshark reads it. LoRaTap has quarters at a negative SNR. */
  private static int rssi(@Nullable Double powerDbm) {
    return powerDbm == null ? UNKNOWN_RSSI : clamp(powerDbm - LOWEST_RSSI_DBM, 0, UNKNOWN_RSSI - 1);
  }

  private static int clamp(double value, int least, int most) {
    return (int) Math.max(least, Math.min(most, Math.round(value)));
  }
}
