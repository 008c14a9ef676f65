package io.chirpwatch.app.dashboard;

import io.chirpwatch.jobs.DeviceAirtime.Tuning;
import io.chirpwatch.jobs.Setup;
import io.chirpwatch.radio.compliance.ListeningPlan;
import io.chirpwatch.schemas.Frame;
import io.chirpwatch.schemas.Position;
import io.chirpwatch.schemas.Spectrum;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What is known of one sensor, in a fixed amount of memory. */
final class SensorLog {
  private static final long FAULTY_FOR_MS = Duration.ofMinutes(5).toMillis();
  private static final long IDLE_AFTER_MS = 30_000;
  private static final double LAGGING_S = 10;
  private static final double WRONG_CLOCK_S = Duration.ofDays(1).toSeconds();

  /** What its latest spectrum said. */
  private record Reading(
      double lagS,
      @Nullable Double noiseDbfsPerHz,
      @Nullable Double fullScaleDbm,
      @Nullable Double centerHz,
      double rateHz,
      @Nullable Position position) {}

  private final String name;
  private final Traffic traffic = new Traffic();
  private long heardMs;
  private long framesCounted;
  private @Nullable Reading reading;

  // A plan is slow to make, and the fleet is asked for every second.
  private @Nullable Setup plannedFor;
  private @Nullable ListeningPlan plan;

  private long stream;
  private long frameSample;
  private @Nullable Instant frameTime;

  SensorLog(String name, long heardMs) {
    this.name = name;
    this.heardMs = heardMs;
  }

  String name() {
    return name;
  }

  long framesCounted() {
    return framesCounted;
  }

  void add(Spectrum spectrum, HeldSpectrum held, long arrivedMs) {
    double lagS = (arrivedMs - spectrum.getTime().toEpochMilli()) / 1e3 - spectrum.getDurationS();
    Tuning before = tuning();
    reading =
        new Reading(
            Math.rint(lagS * 1e3) / 1e3,
            held.noiseDbfsPerHz(),
            spectrum.getFullScaleDbm(),
            spectrum.getCenterHz(),
            held.rateHz(),
            spectrum.getPosition());
    if (before == null || !before.equals(tuning())) {
      plannedFor = null;
    }
    heardMs = Math.max(heardMs, arrivedMs);
  }

  /**
   * Counts a frame.
   *
   * @param news false if it is history, which was counted by an earlier process
   */
  void count(long arrivedMs, boolean news) {
    traffic.count(arrivedMs);
    framesCounted += news ? 1 : 0;
    heardMs = Math.max(heardMs, arrivedMs);
  }

  /**
   * Stands for the stream that a frame is from, which the record does not name. Within a stream,
   * times and sample indices rise together, and no clock leaps by a year.
   */
  long streamOf(Frame frame, Arrival arrival) {
    Instant time = frame.getTime();
    if (frameTime == null
        || Long.signum(time.compareTo(frameTime))
            != Long.signum(frame.getStartSample() - frameSample)
        || Math.abs(Duration.between(frameTime, time).toDays()) > 365) {
      stream = arrival.order();
    }
    frameTime = time;
    frameSample = frame.getStartSample();
    return stream;
  }

  /** Its latest tuning, unless that cannot be the one at which it heard a frame. */
  @Nullable Tuning tuningFor(Frame frame) {
    Tuning tuning = tuning();
    return tuning != null
            && Math.abs(frame.getFrequencyHz() - tuning.centerHz()) <= tuning.rateHz() / 2
        ? tuning
        : null;
  }

  private @Nullable Tuning tuning() {
    Reading latest = reading;
    Double centerHz = latest == null ? null : latest.centerHz;
    return latest != null
            && centerHz != null
            && latest.rateHz > 0
            && Double.isFinite(centerHz + latest.rateHz)
        ? new Tuning(centerHz, latest.rateHz)
        : null;
  }

  @SuppressWarnings("ReferenceEquality") // A new setup is a new object.
  @Nullable ListeningPlan plan(Setup setup) {
    if (plannedFor != setup) {
      Tuning tuning = tuning();
      plan = tuning == null ? null : setup.plan(tuning.centerHz(), tuning.rateHz());
      plannedFor = setup;
    }
    return plan;
  }

  Answers.Sensor describe(
      Setup setup, long nowMs, boolean silent, @Nullable Arrival lastFault, int openAlerts) {
    Reading latest = reading;
    ListeningPlan listening = plan(setup);
    List<Integer> minutes = traffic.minutesUntil(nowMs);
    return new Answers.Sensor(
        name,
        silent ? "silent" : health(nowMs, lastFault),
        Instant.ofEpochMilli(heardMs),
        latest == null ? null : latest.lagS,
        latest == null ? null : latest.noiseDbfsPerHz,
        latest == null ? null : latest.fullScaleDbm,
        latest == null ? null : latest.centerHz,
        latest == null ? null : latest.rateHz,
        listening == null ? null : listening.regionName(),
        latest == null ? null : latest.position,
        minutes.get(minutes.size() - 1),
        minutes,
        openAlerts);
  }

  private String health(long nowMs, @Nullable Arrival lastFault) {
    double lagS = reading == null ? 0 : reading.lagS;
    if (lastFault != null && nowMs - lastFault.millis() < FAULTY_FOR_MS) {
      return "faulty";
    } else if (nowMs - heardMs > IDLE_AFTER_MS) {
      return "idle";
    } else if (lagS < -LAGGING_S || lagS > WRONG_CLOCK_S) {
      return "wrong-clock";
    }
    return lagS > LAGGING_S ? "lagging" : "ok";
  }
}
