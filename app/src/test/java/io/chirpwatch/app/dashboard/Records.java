package io.chirpwatch.app.dashboard;

import io.chirpwatch.schemas.Alert;
import io.chirpwatch.schemas.AlertState;
import io.chirpwatch.schemas.ChannelOccupancy;
import io.chirpwatch.schemas.Codec;
import io.chirpwatch.schemas.CrcStatus;
import io.chirpwatch.schemas.Curves;
import io.chirpwatch.schemas.Fault;
import io.chirpwatch.schemas.Frame;
import io.chirpwatch.schemas.Severity;
import io.chirpwatch.schemas.Spectrum;
import io.chirpwatch.schemas.Topics;
import io.chirpwatch.schemas.TrustedClasses;
import io.chirpwatch.schemas.Verdict;
import io.chirpwatch.schemas.Verdicts;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;

/** Records as the job would write them, which a test then varies. */
final class Records {
  static final Instant NOON = Instant.parse("2026-03-01T12:00:00Z");

  static {
    TrustedClasses.install();
  }

  private Records() {}

  /** A tenth of a second at 868.1 MHz. The same device and count give the same payload. */
  static Frame frame(String sensor, String device, int count, Instant time) {
    return Frame.newBuilder()
        .setId(sensor + "/" + device + "/" + count)
        .setSensor(sensor)
        .setTime(time)
        .setStartSample(Math.floorMod(time.toEpochMilli(), 86_400_000) * 1000L)
        .setFrequencyHz(868.1e6)
        .setBandwidthHz(125e3)
        .setSf(7)
        .setSyncWord(0x34)
        .setInverted(false)
        .setAirtimeS(0.1)
        .setPayload("40%s%08x".formatted(device, count))
        .setCrc(CrcStatus.OK)
        .setSnrDb(10)
        .setPowerDbfs(-40)
        .setDevice(device)
        .setTransmitter(device)
        .setKind("lorawan-uplink")
        .setRegion("EU868")
        .setVerdicts(new Verdicts(Verdict.PASS, Verdict.PASS, Verdict.PASS))
        .build();
  }

  /** A second of noise at -115.04 dBFS/Hz, a quarter of it under a signal, at 868.2 MHz. */
  static Spectrum spectrum(String sensor, Instant time) {
    List<Float> levels = new ArrayList<>(Collections.nCopies(768, -115.04f));
    levels.addAll(Collections.nCopies(256, -70f));
    return Spectrum.newBuilder()
        .setSensor(sensor)
        .setTime(time)
        .setStartSample(0)
        .setDurationS(1)
        .setCenterHz(868.2e6)
        .setFirstBinHz(867.7e6)
        .setBinWidthHz(1e6 / 1024)
        .setMeanDbfsPerHz(levels)
        .setPeakDbfsPerHz(levels)
        .setChannelOccupancy(List.of(new ChannelOccupancy(868.1e6, 125e3, 0.1f)))
        .build();
  }

  static Alert alert(String id, String rule, String sensor, AlertState state) {
    return Alert.newBuilder()
        .setId(id)
        .setRule(rule)
        .setSeverity(Severity.WARNING)
        .setSensor(sensor)
        .setTime(NOON)
        .setMeasured(2)
        .setLimit(1)
        .setUnit("s")
        .setMessage("Something about " + rule)
        .setState(state)
        .build();
  }

  /** An open alert with 16 kB of curves. */
  static Alert mask(String id, Frame frame) {
    List<Float> curve = Collections.nCopies(1000, -30f);
    Alert alert = alert(id, "mask", frame.getSensor(), AlertState.OPEN);
    alert.setSeverity(Severity.CRITICAL);
    alert.setFrameId(frame.getId());
    alert.setDevice(frame.getDevice());
    alert.setSensors(List.of(frame.getSensor()));
    alert.setCurves(
        Curves.newBuilder()
            .setFirstOffsetHz(-5e5)
            .setStepHz(1e3)
            .setUnit("dBm/1 kHz")
            .setMeasured(curve)
            .setIdeal(curve)
            .setNoise(curve)
            .setLimit(curve)
            .setFault(new Fault("emission", List.of(), frame.getFrequencyHz(), 125e3, null))
            .build());
    return alert;
  }

  static String topicOf(SpecificRecord record) {
    return record instanceof Frame
        ? Topics.FRAMES
        : record instanceof Alert ? Topics.ALERTS : Topics.SPECTRA;
  }

  static byte[] encode(SpecificRecord record) {
    if (record instanceof Frame frame) {
      return Codec.FRAMES.encode(frame);
    }
    return record instanceof Alert alert
        ? Codec.ALERTS.encode(alert)
        : Codec.SPECTRA.encode((Spectrum) record);
  }

  /** Gives a store some records, as if they had arrived just now. */
  static void add(Store store, SpecificRecord... records) {
    for (SpecificRecord record : records) {
      store.add(topicOf(record), encode(record), store.now().toEpochMilli());
    }
  }
}
