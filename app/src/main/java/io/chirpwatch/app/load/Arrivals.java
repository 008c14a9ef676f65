package io.chirpwatch.app.load;

import io.chirpwatch.schemas.Spectrum;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The records that the job has committed for a fleet, and when each came. */
final class Arrivals {
  private record Delay(double frameEndS, double seconds) {}

  private final Fleet fleet;
  private final List<List<Heard>> decoded = new ArrayList<>();
  private final List<Delay> delays = new ArrayList<>();

  /** For each sensor, the sample that its spectra have reached. */
  private final long[] reached;

  private boolean timed = true;

  Arrivals(Fleet fleet) {
    this.fleet = fleet;
    reached = new long[fleet.sensors()];
    IntStream.range(0, fleet.sensors()).forEach(sensor -> decoded.add(new ArrayList<>()));
  }

  void frame(int sensor, Heard frame, double nowS) {
    if (frame.isDecoded()) {
      decoded.get(sensor).add(frame);
    }
    if (timed) {
      double endS = fleet.timeOf(sensor, frame.endSample(fleet.rateHz()));
      delays.add(new Delay(endS, nowS - endS));
    }
  }

  void spectrum(int sensor, Spectrum spectrum) {
    reached[sensor] =
        spectrum.getStartSample() + Math.round(spectrum.getDurationS() * fleet.rateHz());
  }

  /** Later frames waited for the benchmark, not for the job. */
  void stopTiming() {
    timed = false;
  }

  int decodedCount() {
    return decoded.stream().mapToInt(List::size).sum();
  }

  /** How long the slowest sensor's next spectrum, of one second, has been due. */
  double lagS(double nowS) {
    return IntStream.range(0, reached.length)
        .filter(sensor -> reached[sensor] + fleet.rateHz() < fleet.samples())
        .mapToDouble(sensor -> nowS - fleet.timeOf(sensor, reached[sensor] + fleet.rateHz()))
        .reduce(0, Math::max);
  }

  /** Whether every sensor's spectra have come to within this many seconds of its last sample. */
  boolean haveAllBut(double seconds) {
    return IntStream.range(0, reached.length)
        .allMatch(sensor -> reached[sensor] + seconds * fleet.rateHz() >= fleet.samples());
  }

  /** From a frame's end to its committed record, for those that ended from this time on. */
  List<Figure> delays(String name, double fromS) {
    double[] seconds =
        delays.stream().filter(d -> d.frameEndS() >= fromS).mapToDouble(Delay::seconds).toArray();
    return List.of(
        new Figure(name + "_p50_s", Figure.percentile(seconds, 50)),
        new Figure(name + "_p99_s", Figure.percentile(seconds, 99)),
        new Figure(name + "_max_s", Figure.percentile(seconds, 100)));
  }

  /** The decoded frames, against those that a replay finds in one turn of the loop. */
  List<Figure> completeness(List<Heard> oneTurn) {
    List<Heard> reference = oneTurn.stream().filter(Heard::isDecoded).toList();
    int expected = 0;
    int heard = 0;
    for (int sensor = 0; sensor < fleet.sensors(); sensor++) {
      List<Heard> played = fleet.played(sensor, reference);
      expected += played.size();
      heard += Heard.common(played, decoded.get(sensor), fleet.rateHz());
    }
    return List.of(
        new Figure("frames_expected", expected),
        new Figure("frames_heard", heard),
        new Figure("frames_unexpected", decodedCount() - heard));
  }
}
