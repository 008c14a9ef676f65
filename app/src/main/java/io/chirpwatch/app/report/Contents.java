package io.chirpwatch.app.report;

import com.fasterxml.jackson.core.JsonGenerator;
import io.chirpwatch.jobs.Setup;
import io.chirpwatch.radio.compliance.ListeningPlan;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import java.util.List;

/**
 * What a report holds, for its script. The type {@code Contents} in report/data.js mirrors it.
 *
 * @param frames how many the replay found, whether or not the report has room for them
 * @param alerts likewise
 * @param undrawnS how much capture is in no waterfall
 */
record Contents(
    Overview overview, long frames, long alerts, List<Raster> waterfalls, double undrawnS) {
  void write(Setup setup, OutputStream out) throws IOException {
    try (JsonGenerator json = Json.writer(out)) {
      json.writeStartObject();
      write(json, "inputs", overview.inputs());
      write(json, "tallies", overview.tallies());
      write(json, "assumptions", overview.assumptions());
      write(json, "warnings", overview.warnings());
      json.writeNumberField("frames", frames);
      json.writeNumberField("alerts", alerts);
      json.writeNumberField("undrawnS", undrawnS);
      json.writeArrayFieldStart("waterfalls");
      for (Raster raster : waterfalls) {
        write(json, raster, setup);
      }
      json.writeEndArray();
      json.writeEndObject();
    }
  }

  private static void write(JsonGenerator json, String name, List<String> lines)
      throws IOException {
    json.writeFieldName(name);
    json.writeArray(lines.toArray(String[]::new), 0, lines.size());
  }

  private static void write(JsonGenerator json, Raster raster, Setup setup) throws IOException {
    Raster.View view = raster.view();
    Instant start = raster.start();
    Double fullScaleDbm = view.fullScaleDbm();
    json.writeStartObject();
    json.writeStringField("sensor", view.sensor());
    json.writeNumberField("startMs", 1e3 * start.getEpochSecond() + start.getNano() / 1e6);
    json.writeNumberField("durationS", raster.durationS());
    json.writeNumberField("capturedS", raster.capturedS());
    json.writeNumberField("coverage", raster.coverage());
    json.writeNumberField("rowS", raster.rowS());
    json.writeNumberField("lowHz", view.lowHz());
    json.writeNumberField("binHz", view.binHz());
    json.writeNumberField("bins", view.bins());
    json.writeNumberField(
        "zeroDb", Raster.ZERO_DBFS_PER_HZ + (fullScaleDbm == null ? 0 : fullScaleDbm));
    json.writeStringField("unit", fullScaleDbm == null ? "dBFS/Hz" : "dBm/Hz");
    json.writeFieldName("centerHz");
    json.writeObject(view.centerHz());
    json.writeArrayFieldStart("subBandsHz");
    for (ListeningPlan.SubBand band :
        setup.plan(view.centerHz(), view.bins() * view.binHz()).subBands()) {
      json.writeArray(new double[] {band.fromHz(), band.toHz()}, 0, 2);
    }
    json.writeEndArray();
    json.writeEndObject();
  }
}
