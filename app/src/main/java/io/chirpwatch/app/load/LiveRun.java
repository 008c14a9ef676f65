package io.chirpwatch.app.load;

import io.chirpwatch.app.cli.CommandException;
import io.chirpwatch.app.cli.Listing.Column;
import io.chirpwatch.app.kafka.TopicReader;
import io.chirpwatch.schemas.Codec;
import io.chirpwatch.schemas.Frame;
import io.chirpwatch.schemas.Spectrum;
import io.chirpwatch.schemas.Topics;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** One fleet against one {@code serve}, from the first block to the last record. */
final class LiveRun {
  /** The state of things at one time. The cores are means since the reading before. */
  record Reading(
      double timeS,
      double lagS,
      double checkpointMib,
      double heapMib,
      double serveCores,
      double benchCores,
      double frames) {
    static final List<Column<Reading>> COLUMNS =
        List.of(
            column("time_s", "%.0f", Reading::timeS),
            column("lag_s", "%.2f", Reading::lagS),
            column("checkpoint_mib", "%.1f", Reading::checkpointMib),
            column("heap_mib", "%.0f", Reading::heapMib),
            column("serve_cores", "%.2f", Reading::serveCores),
            column("bench_cores", "%.2f", Reading::benchCores),
            column("frames", "%.0f", Reading::frames));

    private static Column<Reading> column(
        String name, String format, ToDoubleFunction<Reading> of) {
      return new Column<>(
          name,
          name,
          format,
          row -> Double.isNaN(of.applyAsDouble(row)) ? null : of.applyAsDouble(row));
    }
  }

  /** CPU seconds so far. */
  private record Usage(double timeS, double serve, double bench, Map<String, Double> threads) {}

  private static final int THREAD_GROUPS = 10;

  /** A second's window waits for samples past its end. */
  private static final double OPEN_TAIL_S = 2;

  /** Longer than a checkpoint's interval: the frames' commit may trail the spectra's. */
  private static final double SETTLING_S = 2;

  private static final double STALL_S = 120;

  private final Fleet fleet;
  private final ServeProcess serve;
  private final TopicReader results;
  private final Feeder feeder;
  private final Arrivals arrivals;
  private final List<Figure> figures = new ArrayList<>();
  private double lastRecordS;
  private double worstLagS;

  LiveRun(Fleet fleet, ServeProcess serve, TopicReader results, Feeder feeder) {
    this.fleet = fleet;
    this.serve = serve;
    this.results = results;
    this.feeder = feeder;
    this.arrivals = new Arrivals(fleet);
  }

  /**
   * Plays the load, and waits until the job has caught up. The streams stay open.
   *
   * @param weigh whether each reading forces a full collection, and so gives the live heap
   */
  void play(double intervalS, boolean weigh, Consumer<Reading> readings) throws Exception {
    FutureTask<Boolean> feeding =
        new FutureTask<>(
            () -> {
              feeder.play();
              return true;
            });
    Thread thread = new Thread(feeding, "feeder");
    thread.setDaemon(true);
    thread.start();
    double halfS = fleet.timeOf(0, (double) fleet.samples()) / 2;
    Usage last = usage();
    Usage half = last;
    while (!feeding.isDone()) {
      poll();
      if (half.timeS() < halfS && feeder.now() >= halfS) {
        half = usage();
      }
      if (feeder.now() >= last.timeS() + intervalS) {
        Usage now = usage();
        readings.accept(reading(last, now, weigh));
        last = now;
      }
    }
    feeding.get();
    addCores(half, usage());
    figures.add(new Figure("feeder_late_max_s", feeder.latestS()));
    catchUp(OPEN_TAIL_S);
    arrivals.stopTiming();
    figures.addAll(arrivals.delays("delay", Double.NEGATIVE_INFINITY));
    figures.addAll(arrivals.delays("second_half_delay", halfS));
  }

  /** Ends the streams, and returns the figures. */
  List<Figure> finish(List<Heard> oneTurn) throws Exception {
    feeder.endStreams();
    catchUp(0);
    figures.addAll(arrivals.completeness(oneTurn));
    return figures;
  }

  private Usage usage() throws IOException {
    serve.requireWell();
    return new Usage(
        feeder.now(),
        Cpu.of(serve.handle()),
        Cpu.of(ProcessHandle.current()),
        Cpu.byThreadName(serve.handle()));
  }

  private Reading reading(Usage from, Usage to, boolean weigh) throws IOException {
    double seconds = to.timeS() - from.timeS();
    double lagS = worstLagS;
    worstLagS = 0;
    return new Reading(
        to.timeS(),
        lagS,
        serve.checkpointMib(),
        weigh ? serve.liveHeapMib() : serve.heapMib(),
        (to.serve() - from.serve()) / seconds,
        (to.bench() - from.bench()) / seconds,
        arrivals.decodedCount());
  }

  private void addCores(Usage from, Usage to) {
    double seconds = to.timeS() - from.timeS();
    figures.add(new Figure("bench_cores", (to.bench() - from.bench()) / seconds));
    figures.add(new Figure("serve_cores", (to.serve() - from.serve()) / seconds));
    List<Figure> groups = new ArrayList<>();
    to.threads()
        .forEach(
            (name, cpuS) ->
                groups.add(
                    new Figure(
                        "threads_" + name + "_cores",
                        (cpuS - from.threads().getOrDefault(name, 0.0)) / seconds)));
    groups.sort((a, b) -> Double.compare(b.value(), a.value()));
    figures.addAll(groups.subList(0, Math.min(THREAD_GROUPS, groups.size())));
  }

  private void catchUp(double tailS) throws Exception {
    lastRecordS = feeder.now();
    while (!arrivals.haveAllBut(tailS)) {
      poll();
      serve.requireWell();
      if (feeder.now() > lastRecordS + STALL_S) {
        throw CommandException.failed("the job has stalled, short of the last samples", null);
      }
    }
    for (double untilS = feeder.now() + SETTLING_S; feeder.now() < untilS; ) {
      poll();
    }
  }

  private void poll() throws Exception {
    Iterable<ConsumerRecord<byte[], byte[]>> records = results.poll(Duration.ofMillis(100));
    double nowS = feeder.now();
    worstLagS = Math.max(worstLagS, arrivals.lagS(nowS));
    for (ConsumerRecord<byte[], byte[]> record : records) {
      lastRecordS = nowS;
      if (record.topic().equals(Topics.FRAMES)) {
        Frame frame = Codec.FRAMES.decode(record.value());
        arrivals.frame(Fleet.number(frame.getSensor()), Heard.of(frame), nowS);
      } else {
        Spectrum spectrum = Codec.SPECTRA.decode(record.value());
        arrivals.spectrum(Fleet.number(spectrum.getSensor()), spectrum);
      }
    }
  }
}
