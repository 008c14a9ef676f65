package io.chirpwatch.jobs;

import io.chirpwatch.jobs.Airtime.Hour;
import io.chirpwatch.jobs.Saved.Burst;
import io.chirpwatch.jobs.Saved.Track;
import io.chirpwatch.radio.compliance.AirtimeLimits;
import io.chirpwatch.radio.compliance.AirtimeLimits.Limit;
import io.chirpwatch.radio.compliance.Rules;
import io.chirpwatch.schemas.Frame;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** One device's airtime, worked out from its published frames as the job works it out. */
public final class DeviceAirtime {
  /** Clocks that time the same frames this closely agree. */
  public static final long CLOCKS_AGREE_US = Airtime.CLOCKS_AGREE_US;

  /** Each stream gives its own view of the hour. More than a few would only repeat them. */
  private static final int MAX_VIEWS = 4;

  /** A stream that heard the device this near its latest frame still hears it. */
  private static final long RECENT_TICKS = 6;

  /** What a sensor's radio is set to. */
  public record Tuning(double centerHz, double rateHz) {}

  /**
   * A device's use of one sub-band.
   *
   * @param frames its transmissions in the hour that ends with its latest
   * @param airtimeS their airtime
   * @param peakAirtimeS the most in any hour held
   * @param certain false if the allowance does not bind every transmitter
   */
  public record Use(
      String region,
      String subBand,
      int frames,
      double airtimeS,
      double peakAirtimeS,
      double allowanceS,
      boolean certain) {}

  private record Channel(String region, double carrierHz, double bandwidthHz) {}

  private final List<Track> tracks = new ArrayList<>(1);
  private final Airtime airtime = new Airtime(tracks);

  /** The latest in each sub-band, by which to look its allowance up under any rules. */
  private final Map<String, Channel> channels = new TreeMap<>();

  private long tick = Long.MIN_VALUE;

  /** The same for every sensor's frame of one transmission. */
  public static long content(Frame frame) {
    return Hearings.content(frame);
  }

  /**
   * Counts a frame, if it counts toward a duty cycle.
   *
   * @param stream stands for the run of the sensor's clock that timed it
   * @param tuning the sensor's, if it is known
   * @param arrivedMs frames are held for two hours of this clock
   */
  public void add(Frame frame, long stream, @Nullable Tuning tuning, Rules rules, long arrivedMs) {
    String region = frame.getRegion();
    AirtimeLimits limits =
        region != null && rules.regionNames().contains(region)
            ? Hearings.limitsOn(frame, rules)
            : null;
    if (limits == null || limits.dutyCycle() == null || !(frame.getAirtimeS() > 0)) {
      return;
    }
    if (tuning == null
        ? frame.getInverted()
        : !Hearings.isSurelyIn(limits, tuning.centerHz, tuning.rateHz, frame, rules)) {
      return;
    }
    if (arrivedMs / Device.TICK_MS > tick) {
      tick = arrivedMs / Device.TICK_MS;
      airtime.forgetUpTo(tick - Device.TICKS_UNTIL_FORGOTTEN);
    }
    long lengthUs = Micros.ofSeconds(frame.getAirtimeS());
    Burst burst = new Burst(Micros.of(frame.getTime()), lengthUs, content(frame), tick);
    airtime.hold(stream, Hearings.isDated(frame), limits.subBand(), burst);
    channels.put(
        limits.subBand(),
        new Channel(limits.region(), frame.getFrequencyHz(), frame.getBandwidthHz()));
  }

  /** Its use of each sub-band that has a duty cycle under these rules. */
  public List<Use> uses(Rules rules) {
    List<Use> uses = new ArrayList<>();
    channels.forEach(
        (subBand, channel) -> {
          List<Track> views =
              tracks.stream()
                  .filter(track -> track.subBand().equals(subBand))
                  .sorted(Comparator.comparingLong(track -> -Airtime.latest(track).tick()))
                  .limit(MAX_VIEWS)
                  .toList();
          if (!views.isEmpty() && rules.regionNames().contains(channel.region)) {
            rules
                .airtimeLimits(channel.region, channel.carrierHz, channel.bandwidthHz)
                .map(AirtimeLimits::dutyCycle)
                .ifPresent(limit -> uses.add(use(channel.region, views, limit)));
          }
        });
    return uses;
  }

  /** Roughly what it takes on the heap. */
  public long bytes() {
    long bytes = 200 + 250L * channels.size();
    for (Track track : tracks) {
      bytes += 200 + 56L * track.bursts().size();
    }
    return bytes;
  }

  /** The job alerts if any stream's view is over the limit, so the fullest view stands. */
  private Use use(String region, List<Track> views, Limit limit) {
    long latestTick = Airtime.latest(views.get(0)).tick();
    long peakUs = 0;
    long airtimeUs = 0;
    int frames = 0;
    for (Track view : views) {
      Burst latest = Airtime.latest(view);
      Hour current = null;
      for (Hour hour : airtime.hours(view)) {
        peakUs = Math.max(peakUs, hour.airtimeUs());
        current = hour.burst().endUs() <= latest.endUs() + CLOCKS_AGREE_US ? hour : current;
      }
      if (current != null
          && latestTick - latest.tick() <= RECENT_TICKS
          && current.airtimeUs() > airtimeUs) {
        airtimeUs = current.airtimeUs();
        frames = current.transmissions();
      }
    }
    return new Use(
        region,
        views.get(0).subBand(),
        frames,
        (double) airtimeUs / Micros.SECOND,
        (double) peakUs / Micros.SECOND,
        limit.seconds(),
        limit.certain());
  }
}
