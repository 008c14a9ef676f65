package io.chirpwatch.app.sim;

import io.chirpwatch.radio.theory.FrameFormat;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;

/**
 * Endless EU868 traffic from sound devices and one with a spur, the same for every sensor that
 * listens. Time is cut into slots, and each slot holds one uplink. The devices take turns, which
 * keeps each under a duty cycle of 1%.
 */
public final class Town {
  /** One uplink, {@code startS} seconds into the simulation. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Uplink(Device device, double startS, byte[] payload) {
    /** How long it lasts. */
    public double airtimeS() {
      return FrameFormat.of(device.sf(), BANDWIDTH_HZ).airtimeS(payload.length);
    }
  }

  /** Every device's bandwidth. */
  public static final double BANDWIDTH_HZ = 125e3;

  static final int THE_THINGS_NETWORK = 0x260b0000;

  private static final double SLOT_S = 0.8;
  private static final double[] CHANNELS_HZ = {868.1e6, 868.3e6, 868.5e6};
  private static final int SOUND_DEVICES = 36;
  private static final int FAULTY_EVERY_SLOTS = 10;
  private static final int FAULTY_SLOT = 2;
  private static final byte UNCONFIRMED_DATA_UP = 0x40;

  private final long seed;
  private final List<Device> sound = new ArrayList<>();

  // At 14 dBm the spur is -8 dBm, where the mask allows about -25 dBm.
  private final Device faulty =
      new Device(THE_THINGS_NETWORK | 0xbad0, 868.3e6, 7, 3, new Device.Spur(-380e3, -22));

  /** The seed picks the sound devices and all payloads. */
  public Town(long seed) {
    this.seed = seed;
    SplittableRandom random = new SplittableRandom(seed);
    for (int i = 0; i < SOUND_DEVICES; i++) {
      sound.add(
          new Device(
              THE_THINGS_NETWORK | (i << 8) | random.nextInt(256),
              CHANNELS_HZ[random.nextInt(CHANNELS_HZ.length)],
              random.nextInt(7, 10),
              random.nextDouble(-10, 10),
              null));
    }
  }

  /** The one device with a spur. */
  public Device faulty() {
    return faulty;
  }

  /** The uplinks that end in the first {@code seconds}. */
  public List<Uplink> uplinksWithin(double seconds) {
    return uplinksAround(0, seconds).stream()
        .filter(uplink -> uplink.startS() + uplink.airtimeS() <= seconds)
        .toList();
  }

  /** The uplinks of the slots that these times touch. */
  List<Uplink> uplinksAround(double fromS, double toS) {
    return LongStream.rangeClosed((long) (fromS / SLOT_S), (long) (toS / SLOT_S))
        .mapToObj(this::uplink)
        .toList();
  }

  /** The uplink that starts and ends in a slot. */
  private Uplink uplink(long slot) {
    SplittableRandom random = new SplittableRandom(seed + 1 + slot);
    long faultySoFar = (slot + FAULTY_EVERY_SLOTS - FAULTY_SLOT) / FAULTY_EVERY_SLOTS;
    boolean isFaulty = slot % FAULTY_EVERY_SLOTS == FAULTY_SLOT;
    long turn = slot - faultySoFar;
    Device device = isFaulty ? faulty : sound.get((int) (turn % SOUND_DEVICES));
    long count = isFaulty ? slot / FAULTY_EVERY_SLOTS : turn / SOUND_DEVICES;
    byte[] payload = payload(device, count, random);
    return new Uplink(device, slot * SLOT_S + random.nextDouble(0.15, 0.45), payload);
  }

  /** MHDR, DevAddr, FCtrl, FCnt and FPort; then random bytes stand for the data and the MIC. */
  static byte[] payload(Device device, long count, SplittableRandom random) {
    byte[] bytes = new byte[random.nextInt(16, 25)];
    random.nextBytes(bytes);
    ByteBuffer payload = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    payload.put(UNCONFIRMED_DATA_UP).putInt(device.address()).put((byte) 0);
    payload.putShort((short) count).put((byte) 1);
    return bytes;
  }
}
