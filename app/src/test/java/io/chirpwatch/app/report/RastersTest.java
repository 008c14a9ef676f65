package io.chirpwatch.app.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.chirpwatch.radio.capture.Batch;
import io.chirpwatch.radio.capture.Capture;
import io.chirpwatch.radio.capture.CaptureOptions;
import io.chirpwatch.schemas.JsonLines;
import io.chirpwatch.schemas.Spectrum;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RastersTest {
  private static final double RATE_HZ = 1e6;
  private static final Instant NOON = Instant.parse("2026-01-01T12:00:00Z");

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"cf32", "cf32.gz"})
  void aChirpIsDrawnWhereItSweeps(String format) throws IOException {
    // From -200 kHz, rising by 20 MHz a second.
    Capture capture = capture(format, 20_000, t -> -200e3 * t + 10e6 * t * t);
    Raster raster = SampleRasters.of(capture, 20_000, 1 << 20).get(0);

    Raster.View view = raster.view();
    assertThat(raster.rowS()).isLessThan(200e-6);
    assertThat(raster.durationS()).isCloseTo(0.02, within(200e-6));
    for (int row = 0; row < raster.size() / view.bins(); row++) {
      double t = raster.start().getNano() / 1e9 + (row + 0.5) * raster.rowS();
      double hz = view.lowHz() + (strongestBin(raster, row) + 0.5) * view.binHz();
      assertThat(hz).isCloseTo(868e6 - 200e3 + 20e6 * t, within(0.7 * view.binHz()));
    }
  }

  @Test
  void aToneReadsItsDensityAndABudgetThinsTheWindows() throws IOException {
    Capture capture = capture("cf32", 500_000, t -> 125e3 * t);
    Raster raster = SampleRasters.of(capture, 500_000, 20_000).get(0);

    assertThat(raster.size()).isBetween(1, 20_000);
    assertThat(raster.coverage()).isCloseTo(0.04, within(0.005));
    assertThat(raster.durationS()).isCloseTo(0.5, within(0.01));
    // -20 dBFS, in a Hann window's noise bandwidth of 1.5 bins.
    assertThat(level(raster, 0, strongestBin(raster, 0)))
        .isCloseTo(-20 - 10 * Math.log10(1.5 * raster.view().binHz()), within(0.7));
  }

  @Test
  void hoursOfSpectraShrinkButKeepALoneBurstInItsPlace() throws IOException {
    List<String> lines = new ArrayList<>();
    for (int second = 0; second < 3 * 3600; second++) {
      lines.add(spectrum("roof", second, 868e6, second == 7001 ? -60.6f : -120));
    }
    Raster raster = read(lines, Set.of()).rasters().get(0);

    assertThat(raster.rowS()).isEqualTo(4);
    assertThat(raster.durationS()).isEqualTo(3 * 3600);
    assertThat(strongestBin(raster, 7001 / 4)).isEqualTo(2);
    assertThat(level(raster, 7001 / 4, 2)).isEqualTo(-61);
    assertThat(level(raster, 7001 / 4 + 1, 2)).isEqualTo(-120);
    assertThat(level(raster, 0, 3)).as("silence, which is null in JSON").isEqualTo(-199);
  }

  @Test
  void eachTuningAndEachVisitGetsItsOwnAndTheRestIsCounted() throws IOException {
    List<String> lines = new ArrayList<>();
    lines.add(spectrum("drawn already", 0, 868e6, -90));
    lines.add(spectrum("\"peak_dbfs_per_hz\":[", 0, 868e6, -90));
    lines.add(spectrum("\"peak_dbfs_per_hz\":[", 2, 868e6, -90));
    lines.add(spectrum("\"peak_dbfs_per_hz\":[", 86_400, 868e6, -90));
    for (int step = 0; step < 1005; step++) {
      lines.add(spectrum("scanner", 90_000 + step, 800e6 + 1e5 * step, -90));
    }
    SpectrumRasters drawn = read(lines, Set.of("drawn already"));

    assertThat(drawn.rasters()).hasSize(1000);
    assertThat(drawn.leftOutS()).isEqualTo(7);
    Raster first = drawn.rasters().get(0);
    assertThat(first.durationS()).isEqualTo(3);
    assertThat(first.capturedS()).isEqualTo(2);
    assertThat(first.cells()[first.view().bins()]).as("the second that is missing").isZero();
    assertThat(drawn.rasters().get(1).start()).isEqualTo(NOON.plusSeconds(86_400));
  }

  private SpectrumRasters read(List<String> lines, Set<String> skipped) throws IOException {
    SpectrumRasters rasters = new SpectrumRasters();
    rasters.read(Files.write(folder.resolve("spectra.jsonl"), lines), skipped);
    return rasters;
  }

  /** Eight bins, of which the sixth peaks at this level and the last two are silent. */
  private static String spectrum(String sensor, int second, double centerHz, float peak) {
    List<Float> means = Collections.nCopies(8, -10f);
    List<Float> peaks = new ArrayList<>(Collections.nCopies(6, -120f));
    peaks.set(5, peak);
    peaks.addAll(Collections.nCopies(2, Float.NEGATIVE_INFINITY));
    Instant time = NOON.plusSeconds(second);
    return JsonLines.render(
        new Spectrum(
            sensor,
            time,
            0L,
            1.0,
            centerHz,
            centerHz - 4e3,
            1e3,
            means,
            peaks,
            null,
            null,
            List.of(),
            List.of()));
  }

  /** A signal of -20 dBFS whose phase, in turns, follows this function of time. */
  private Capture capture(String format, int samples, DoubleUnaryOperator turns)
      throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(8 * samples).order(ByteOrder.LITTLE_ENDIAN);
    for (int n = 0; n < samples; n++) {
      double phase = 2 * Math.PI * turns.applyAsDouble(n / RATE_HZ);
      bytes.putFloat((float) (0.1 * Math.cos(phase))).putFloat((float) (0.1 * Math.sin(phase)));
    }
    Path file = folder.resolve("signal_868M_1000k." + format);
    try (OutputStream plain = Files.newOutputStream(file);
        OutputStream out = format.endsWith("gz") ? new GZIPOutputStream(plain) : plain) {
      out.write(bytes.array());
    }
    return Batch.open(List.of(file), CaptureOptions.NONE).captures().get(0);
  }

  private static double level(Raster raster, int row, int bin) {
    return Raster.ZERO_DBFS_PER_HZ + (raster.cells()[row * raster.view().bins() + bin] & 0xff);
  }

  private static int strongestBin(Raster raster, int row) {
    int best = 0;
    for (int bin = 0; bin < raster.view().bins(); bin++) {
      best = level(raster, row, bin) > level(raster, row, best) ? bin : best;
    }
    return best;
  }
}
