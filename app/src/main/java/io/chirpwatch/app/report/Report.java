package io.chirpwatch.app.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.chirpwatch.jobs.ReplayJob;
import io.chirpwatch.jobs.Setup;
import io.chirpwatch.radio.capture.Capture;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.slf4j.LoggerFactory;

/**
 * A replay's report: one HTML file that needs nothing else. What does not depend on the results is
 * made on another thread, beside Flink's start and shutdown.
 */
public final class Report implements AutoCloseable {
  /** Its name in the output folder. */
  public static final String FILE = "report.html";

  /** The cells of waterfalls drawn from samples: for one capture, each further one, and all. */
  private static final int FIRST_CELLS = 2 << 20;

  private static final int FURTHER_CELLS = 1 << 18;
  private static final int MOST_CELLS = 16 << 20;

  /** With more captures than this, each would get too few cells to be worth its samples. */
  private static final int MOST_CAPTURES_DRAWN_FINELY = 500;

  private final Setup setup;
  private final int captures;
  private final Folders folders;
  private final ExecutorService aside = Executors.newSingleThreadExecutor();
  private final Future<String> head = aside.submit(Assets::head);
  private final List<Future<?>> drawings = new ArrayList<>();

  // The other thread's, until all of its drawings are done.
  private final List<Raster> waterfalls = new ArrayList<>();
  private final ByteArrayOutputStream packedWaterfalls = new ByteArrayOutputStream();

  /**
   * The report of a replay of so many captures, or of none if it reads a topic.
   *
   * @param inputs the files and folders that the user named; the report does not say where they are
   */
  public Report(Setup setup, int captures, List<Path> inputs) {
    this.setup = setup;
    this.captures = captures;
    folders = new Folders(inputs);
  }

  /** Starts to draw a capture of which the replay has read so many samples, if it is short. */
  public void draw(Capture capture, long samples) {
    if (captures <= MOST_CAPTURES_DRAWN_FINELY) {
      int cells = Math.min(MOST_CELLS, FIRST_CELLS + FURTHER_CELLS * (captures - 1)) / captures;
      drawings.add(aside.submit(() -> drawNow(capture, samples, cells)));
    }
  }

  private void drawNow(Capture capture, long samples, int cells) {
    try {
      for (Raster raster : SampleRasters.of(capture, samples, cells)) {
        add(raster, packedWaterfalls);
      }
    } catch (IOException e) {
      LoggerFactory.getLogger(Report.class).warn("Drawing {} from its spectra", capture.name(), e);
    }
  }

  /** Writes {@link #FILE} in the folder that holds the replay's {@link ReplayJob#FILES}. */
  public void write(Path folder, Overview told) throws IOException, InterruptedException {
    Overview overview = folders.removeFrom(told);
    try (OutputStream page =
        new BufferedOutputStream(Files.newOutputStream(folder.resolve(FILE)), 1 << 16)) {
      page.write(await(head).getBytes(UTF_8));
      page.write(withoutScript(overview).getBytes(UTF_8));
      long frames;
      try (Blob blob = Blob.ofText(page, "frames")) {
        frames = Records.copyFrames(folder.resolve(ReplayJob.FILES.get(0)), blob);
      }
      long alerts;
      try (Blob blob = Blob.ofText(page, "alerts")) {
        alerts = Records.copyAlerts(folder.resolve(ReplayJob.FILES.get(1)), folders, blob);
      }
      double undrawnS = writeWaterfalls(folder.resolve(ReplayJob.FILES.get(2)), page);
      try (Blob blob = Blob.ofText(page, "contents")) {
        new Contents(overview, frames, alerts, waterfalls, undrawnS).write(setup, blob);
      }
    }
  }

  /** Returns how many seconds of capture there was no room for. */
  private double writeWaterfalls(Path spectra, OutputStream page)
      throws IOException, InterruptedException {
    for (Future<?> drawing : drawings) {
      await(drawing);
    }
    packedWaterfalls.writeTo(page);
    Set<String> drawn = new HashSet<>();
    waterfalls.forEach(raster -> drawn.add(raster.view().sensor()));
    if (captures > 0 && drawn.size() == captures) {
      return 0;
    }
    SpectrumRasters others = new SpectrumRasters();
    others.read(spectra, drawn);
    for (Raster raster : others.rasters()) {
      add(raster, page);
    }
    return others.leftOutS();
  }

  private void add(Raster raster, OutputStream page) throws IOException {
    try (Blob blob = Blob.ofNoise(page, "waterfall-" + waterfalls.size())) {
      blob.write(raster.cells(), 0, raster.size());
    }
    waterfalls.add(raster);
  }

  /** For a mail program's preview, which runs no script. */
  private static String withoutScript(Overview overview) {
    StringBuilder html = new StringBuilder("<noscript><pre class=\"page\">");
    for (List<String> lines :
        List.of(
            overview.inputs(), overview.warnings(), overview.tallies(), overview.assumptions())) {
      for (String line : lines) {
        html.append(line.replace("&", "&amp;").replace("<", "&lt;")).append('\n');
      }
      html.append('\n');
    }
    return html.append("</pre></noscript>\n").toString();
  }

  private static <T> T await(Future<T> work) throws IOException, InterruptedException {
    try {
      return work.get();
    } catch (ExecutionException e) {
      throw new IOException("the report could not be made", e.getCause());
    }
  }

  @Override
  public void close() {
    aside.shutdownNow();
  }
}
