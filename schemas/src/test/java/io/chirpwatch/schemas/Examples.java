package io.chirpwatch.schemas;

import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/** One filled record of each kind. */
final class Examples {
  static {
    TrustedClasses.install(); // Avro's builders look classes up to fill in defaults.
  }

  static final Instant NOON = Instant.parse("2026-01-01T12:00:00Z");

  private Examples() {}

  static IqBlock block() {
    return IqBlock.newBuilder()
        .setSensor("roof")
        .setStream("s")
        .setFirstSample(1L << 40)
        .setOriginTime(NOON)
        .setRateHz(2e6)
        .setCenterHz(868e6)
        .setFormat("cu8")
        .setSamples(ByteBuffer.wrap(new byte[] {1, 2, 3, 4}))
        .setPosition(new Position(44.5, 11.3, null))
        .build();
  }

  static Frame frame() {
    return Frame.newBuilder()
        .setId("f1")
        .setSensor("caf\u00e9 \"roof\"\n")
        .setTime(NOON)
        .setStartSample(1L << 40)
        .setFrequencyHz(868107934)
        .setBandwidthHz(125e3)
        .setSf(7)
        .setCodingRate("4/5")
        .setSyncWord(0x34)
        .setInverted(false)
        .setAirtimeS(0.118)
        .setPayload("6868")
        .setCrc(CrcStatus.OK)
        .setSnrDb(12.5)
        .setPowerDbfs(-20.25)
        .setVerdicts(new Verdicts(Verdict.PASS, Verdict.FAIL, Verdict.INCONCLUSIVE))
        .setReasons(Map.of("band", "no region"))
        .build();
  }

  static Spectrum spectrum() {
    List<Float> bins = List.of(-100.1f, Float.NEGATIVE_INFINITY);
    return new Spectrum(
        "roof", NOON, 0L, 1.0, null, -1e3, 1e3, bins, bins, null, null, List.of(), List.of());
  }

  static Alert alert() {
    return Alert.newBuilder()
        .setId("a1")
        .setRule("gap")
        .setSeverity(Severity.WARNING)
        .setSensor("roof")
        .setTime(NOON)
        .setMeasured(5)
        .setLimit(0)
        .setUnit("s")
        .setMessage("lost")
        .build();
  }
}
