package io.chirpwatch.app.synth;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.chirpwatch.app.sim.Device;
import io.chirpwatch.app.sim.SimulatedRadio;
import io.chirpwatch.app.sim.Town;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;

/** What a simulated radio hears of a town. The same settings always give the same bytes. */
record Recording(long seed, double seconds, double snrDb, double rateHz, double centerHz) {
  private static final Instant START = Instant.parse("2026-01-01T00:00:00Z");
  private static final int BLOCK_SAMPLES = 65_536;

  /** The frames that it holds whole. */
  List<Town.Uplink> uplinks() {
    return new Town(seed).uplinksWithin(seconds).stream().filter(radio()::hears).toList();
  }

  private SimulatedRadio radio() {
    return new SimulatedRadio(new Town(seed), seed + 1, snrDb, START, rateHz, centerHz);
  }

  void writeSamples(OutputStream out) throws IOException {
    SimulatedRadio radio = radio();
    for (long left = Math.round(seconds * rateHz); left > 0; left -= BLOCK_SAMPLES) {
      out.write(radio.read((int) Math.min(left, BLOCK_SAMPLES)));
    }
  }

  /** SigMF metadata, with an annotation for each frame. */
  JsonNode describe(String sha512) {
    ObjectNode meta = JsonNodeFactory.instance.objectNode();
    meta.putObject("global")
        .put("core:version", "1.2.0")
        .put("core:datatype", "ci16_le")
        .put("core:sample_rate", rateHz)
        .put("core:sha512", sha512)
        .put("core:recorder", "chirpwatch synth")
        .put(
            "core:description", "Simulated EU868 traffic: seed " + seed + ", " + snrDb + " dB SNR");
    meta.putArray("captures")
        .addObject()
        .put("core:sample_start", 0)
        .put("core:frequency", centerHz)
        .put("core:datetime", START.toString());
    ArrayNode annotations = meta.putArray("annotations");
    for (Town.Uplink uplink : uplinks()) {
      Device device = uplink.device();
      annotations
          .addObject()
          .put("core:sample_start", Math.round(uplink.startS() * rateHz))
          .put("core:sample_count", Math.round(uplink.airtimeS() * rateHz))
          .put("core:freq_lower_edge", device.channelHz() - Town.BANDWIDTH_HZ / 2)
          .put("core:freq_upper_edge", device.channelHz() + Town.BANDWIDTH_HZ / 2)
          .put("core:label", device.devAddr() + " SF" + device.sf())
          .put("core:comment", HexFormat.of().formatHex(uplink.payload()));
    }
    return meta;
  }
}
