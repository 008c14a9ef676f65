package io.chirpwatch.app.dashboard;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.chirpwatch.jobs.DeviceAirtime.Use;
import io.chirpwatch.radio.compliance.ListeningPlan.SubBand;
import io.chirpwatch.schemas.Alert;
import io.chirpwatch.schemas.ChannelOccupancy;
import io.chirpwatch.schemas.Frame;
import io.chirpwatch.schemas.Position;
import io.chirpwatch.schemas.Spectrum;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The API's objects, which docs/api.md explains. Their names are promises: rename nothing. */
final class Answers {
  private Answers() {}

  record Status(
      String state,
      @Nullable String problem,
      @Nullable Boolean jobRunning,
      Instant now,
      @JsonUnwrapped Holdings holdings) {}

  record Holdings(
      @Nullable Instant historyFrom,
      int sensors,
      int frames,
      int devices,
      int openAlerts,
      long droppedOpenAlerts,
      long unreadableRecords) {}

  record Sensors(List<Sensor> sensors) {}

  record Sensor(
      String name,
      String health,
      Instant lastHeard,
      @Nullable Double lagS,
      @Nullable Double noiseDbfsPerHz,
      @Nullable Double fullScaleDbm,
      @Nullable Double centerHz,
      @Nullable Double rateHz,
      @Nullable String region,
      @Nullable Position position,
      int framesPerMinute,
      List<Integer> traffic,
      int openAlerts) {}

  record SensorDetail(
      @JsonUnwrapped Sensor sensor, List<SubBand> subBands, List<ChannelOccupancy> channels) {}

  record Spectra(List<Spectrum> spectra, String cursor, boolean reset) {}

  record Alerts(List<Json.Extended> alerts, int total, @Nullable String next) {}

  /** What a listed alert has beyond its record. */
  record AlertExtras(Instant received, @Nullable String faultKind) {}

  record AlertDetail(Alert alert, @Nullable Frame frame) {}

  record Frames(List<Json.Extended> frames, int total, @Nullable String next) {}

  /** What a listed frame has beyond its record. */
  record FrameExtras(Instant received, List<String> heardBy) {}

  record FrameDetail(Frame frame, List<Frame> heardBy) {}

  record DeviceList(List<Device> devices, int total) {}

  record Device(
      String id,
      String kind,
      Instant lastHeard,
      List<String> sensors,
      int openAlerts,
      List<Use> airtime) {}

  record Failure(String error) {}
}
