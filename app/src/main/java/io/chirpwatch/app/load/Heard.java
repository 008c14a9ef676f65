package io.chirpwatch.app.load;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.chirpwatch.schemas.Frame;
import io.chirpwatch.schemas.JsonLines;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** What makes a frame the same in two runs, whose measurements of it may differ a little. */
record Heard(long startSample, double airtimeS, int sf, String crc, String payload) {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** The share of its length by which a frame's start may differ. */
  private static final double SLACK = 0.1;

  static Heard of(Frame frame) throws IOException {
    return parse(JsonLines.render(frame));
  }

  static List<Heard> read(Path frames) throws IOException {
    List<Heard> all = new ArrayList<>();
    for (String line : Files.readAllLines(frames)) {
      all.add(parse(line));
    }
    return all;
  }

  private static Heard parse(String line) throws IOException {
    JsonNode frame = JSON.readTree(line);
    return new Heard(
        frame.path("start_sample").asLong(),
        frame.path("airtime_s").asDouble(),
        frame.path("sf").asInt(),
        frame.path("crc").asText(),
        frame.path("payload").asText(""));
  }

  boolean isDecoded() {
    return !crc.equals("bad");
  }

  double endSample(double rateHz) {
    return startSample + airtimeS * rateHz;
  }

  Heard shifted(long samples) {
    return new Heard(startSample + samples, airtimeS, sf, crc, payload);
  }

  /** How many of the first have a twin among the second. A twin serves once. */
  static int common(List<Heard> first, List<Heard> second, double rateHz) {
    Comparator<Heard> kind =
        Comparator.comparing(Heard::payload).thenComparing(Heard::crc).thenComparingInt(Heard::sf);
    List<Heard> a = first.stream().sorted(kind.thenComparingLong(Heard::startSample)).toList();
    List<Heard> b = second.stream().sorted(kind.thenComparingLong(Heard::startSample)).toList();
    int common = 0;
    for (int i = 0, j = 0; i < a.size() && j < b.size(); ) {
      long apart = a.get(i).startSample - b.get(j).startSample;
      int order = kind.compare(a.get(i), b.get(j));
      if (order == 0 && Math.abs(apart) > SLACK * a.get(i).airtimeS * rateHz) {
        order = Long.signum(apart);
      }
      common += order == 0 ? 1 : 0;
      i += order <= 0 ? 1 : 0;
      j += order >= 0 ? 1 : 0;
    }
    return common;
  }
}
