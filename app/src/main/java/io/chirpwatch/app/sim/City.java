package io.chirpwatch.app.sim;

import io.chirpwatch.app.sim.Town.Uplink;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * The demo's traffic: endless EU868 uplinks from many sound devices and a few faulty ones, as three
 * sensors hear them, each device the louder the nearer it is.
 */
public final class City {
  /**
   * A sensor.
   *
   * @param eastKm with {@code northKm}, where it stands
   */
  public record Site(String name, double centerHz, double eastKm, double northKm) {}

  /**
   * A device that breaks a rule.
   *
   * @param rule one that it breaks
   * @param what is wrong with it, in words
   */
  public record Fault(Device device, String rule, String what) {}

  private static final Site ROOFTOP = new Site("rooftop", 868.2e6, 0, 0);
  private static final Site HARBOUR = new Site("harbour", 868.2e6, 2.4, -0.6);
  private static final Site STATION = new Site("station", 868.6e6, -1.2, 2.2);

  /** The sensors. */
  public static final List<Site> SITES = List.of(ROOFTOP, HARBOUR, STATION);

  private static final double[] BUSY_CHANNELS_HZ = {868.1e6, 868.3e6, 868.5e6};
  private static final double QUIET_CHANNEL_HZ = 867.9e6;

  // Every sound device takes under 0.6% of the hour, and the first three faulty ones under 0.8%.
  private static final int BUSY_SLOTS = 96;
  private static final int SPUR_EVERY_SLOTS = 16;
  private static final int QUIET_SLOTS = 48;

  /** A device this near has this SNR, which falls with the fourth power of the distance. */
  private static final double NEAR_KM = 0.25;

  private static final double NEAR_SNR_DB = 48;

  private record Place(double eastKm, double northKm) {}

  /** Devices that take turns. Each slot holds one uplink, which starts between two times in it. */
  private record Lane(double slotS, double earliestS, double latestS, List<Device> rota) {}

  private final long seed;
  private final SplittableRandom random;
  private final Map<Device, Place> places = new HashMap<>();
  private final List<Fault> faults;
  private final List<Lane> lanes;

  /** The seed picks the sound devices and all payloads. */
  public City(long seed) {
    this.seed = seed;
    random = new SplittableRandom(seed);
    Device spur = place(new Town(seed).faulty(), ROOFTOP, NEAR_KM);
    Device leak = place(faulty(0xbad1, 868.1e6, 7, new Device.Spur(0, -14)), HARBOUR, NEAR_KM);
    Device astray = place(faulty(0xbad2, 868.58e6, 7, null), STATION, NEAR_KM);
    Device chatty = place(faulty(0xbad3, 868.85e6, 10, null), STATION, 1);
    faults =
        List.of(
            new Fault(spur, "mask", "has a spur"),
            new Fault(leak, "shape", "leaks its carrier"),
            new Fault(astray, "band", "is tuned past the edge of its sub-band"),
            new Fault(chatty, "duty-cycle", "sends an hour's allowance in half a minute"));

    List<Device> busy = new ArrayList<>();
    for (int slot = 0; slot < BUSY_SLOTS; slot++) {
      busy.add(
          switch (slot % (2 * SPUR_EVERY_SLOTS)) {
            case 0, SPUR_EVERY_SLOTS -> spur;
            case 5 -> leak;
            case 10 -> astray;
            default -> sound(BUSY_CHANNELS_HZ[random.nextInt(BUSY_CHANNELS_HZ.length)], 7, 9);
          });
    }
    List<Device> quiet = new ArrayList<>();
    while (quiet.size() < QUIET_SLOTS) {
      quiet.add(sound(QUIET_CHANNEL_HZ, 10, 12));
    }
    lanes =
        List.of(
            new Lane(0.5, 0.1, 0.25, busy),
            new Lane(6, 3, 4, quiet),
            new Lane(2.5, 0.8, 1.6, List.of(chatty)));
  }

  private static Device faulty(int number, double channelHz, int sf, Device.@Nullable Spur spur) {
    return new Device(Town.THE_THINGS_NETWORK | number, channelHz, sf, -2, spur);
  }

  private Device sound(double channelHz, int leastSf, int mostSf) {
    int address = Town.THE_THINGS_NETWORK | (places.size() << 8) | random.nextInt(256);
    int sf = random.nextInt(leastSf, mostSf + 1);
    return place(
        new Device(address, channelHz, sf, random.nextDouble(-10, 10), null),
        SITES.get(random.nextInt(SITES.size())),
        NEAR_KM * random.nextDouble(1, 2));
  }

  private Device place(Device device, Site near, double distanceKm) {
    double bearing = random.nextDouble(2 * Math.PI);
    places.put(
        device,
        new Place(
            near.eastKm + distanceKm * Math.sin(bearing),
            near.northKm + distanceKm * Math.cos(bearing)));
    return device;
  }

  /** The devices that are not sound. The one with a spur sends first. */
  public List<Fault> faults() {
    return faults;
  }

  /** A sensor's radio, whose first sample is taken at {@code origin}. */
  public SimulatedRadio radio(Site site, Instant origin) {
    return new SimulatedRadio(
        this::uplinksDuring,
        seed + site.name.hashCode(),
        device -> snrDb(device, site),
        origin,
        SimulatedRadio.RATE_HZ,
        site.centerHz);
  }

  private double snrDb(Device device, Site site) {
    Place place = Objects.requireNonNull(places.get(device));
    double distanceKm = Math.hypot(place.eastKm - site.eastKm, place.northKm - site.northKm);
    return NEAR_SNR_DB - 40 * Math.log10(distanceKm / NEAR_KM);
  }

  private List<Uplink> uplinksDuring(double fromS, double toS) {
    List<Uplink> uplinks = new ArrayList<>();
    for (Lane lane : lanes) {
      for (long slot = (long) (fromS / lane.slotS); slot * lane.slotS <= toS; slot++) {
        Uplink uplink = uplink(lane, slot);
        // A slow crystal makes a frame a little longer than its nominal airtime.
        if (uplink.startS() <= toS && uplink.startS() + 1.001 * uplink.airtimeS() >= fromS) {
          uplinks.add(uplink);
        }
      }
    }
    return uplinks;
  }

  private Uplink uplink(Lane lane, long slot) {
    int turn = (int) (slot % lane.rota.size());
    Device device = lane.rota.get(turn);
    long count =
        slot / lane.rota.size() * Collections.frequency(lane.rota, device)
            + Collections.frequency(lane.rota.subList(0, turn), device);
    SplittableRandom chance = new SplittableRandom(seed + (slot << 32) + device.address());
    byte[] payload = Town.payload(device, count, chance);
    return new Uplink(
        device, slot * lane.slotS + chance.nextDouble(lane.earliestS, lane.latestS), payload);
  }
}
