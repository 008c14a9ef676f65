package io.chirpwatch.app.dashboard;

import io.chirpwatch.jobs.DeviceAirtime;
import io.chirpwatch.schemas.Frame;
import io.chirpwatch.schemas.Verdict;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;

/** Finds frames, and who else heard them. */
final class FrameSearch {
  static final List<String> FILTERS = List.of("sensor", "device", "verdict", "sf", "q");

  private static final long TOGETHER_MS = DeviceAirtime.CLOCKS_AGREE_US / 1000;

  private FrameSearch() {}

  static Predicate<HeldFrame> filter(Query query) {
    String sensor = query.optional("sensor");
    String device = query.optional("device");
    Set<Verdict> verdicts = query.choices("verdict", Verdict.class);
    Integer sf = query.number("sf", 5, 12);
    String text = query.search();
    return frame ->
        (sensor == null || sensor.equals(frame.sensor()))
            && (device == null
                || device.equalsIgnoreCase(frame.device())
                || device.equalsIgnoreCase(frame.transmitter()))
            && verdicts.contains(frame.verdict())
            && (sf == null || sf == frame.sf())
            && frame.text().contains(text);
  }

  static Answers.Frames list(Store store, Query query) {
    List<HeldFrame> all = store.frames();
    Page<HeldFrame> page = Page.of(all, HeldFrame::arrival, filter(query), query);
    Map<Long, List<HeldFrame>> copies = copiesOf(page.items(), all);
    return new Answers.Frames(
        Json.lazily(
            page.items(),
            held ->
                new Json.Extended(
                    held.frame(),
                    new Answers.FrameExtras(
                        held.arrival().time(),
                        heardBy(held, copies).stream().map(HeldFrame::sensor).toList()))),
        page.total(),
        page.next());
  }

  static Answers.FrameDetail one(Store store, Query query) {
    String id = query.required("id");
    HeldFrame held = store.frame(id);
    if (held == null) {
      throw Refusal.notHeld("frame", id);
    }
    return new Answers.FrameDetail(
        held.frame(),
        heardBy(held, copiesOf(List.of(held), store.frames())).stream()
            .map(HeldFrame::frame)
            .sorted(Comparator.comparingDouble(Frame::getSnrDb).reversed())
            .toList());
  }

  /** All frames with the same bytes as some, by content. */
  private static Map<Long, List<HeldFrame>> copiesOf(List<HeldFrame> some, List<HeldFrame> all) {
    Map<Long, List<HeldFrame>> copies = new HashMap<>();
    some.forEach(frame -> copies.put(frame.content(), new ArrayList<>()));
    for (HeldFrame frame : all) {
      List<HeldFrame> same = copies.get(frame.content());
      if (same != null) {
        same.add(frame);
      }
    }
    return copies;
  }

  /** Each sensor's nearest copy in time, by name. Its others are retransmissions. */
  private static Collection<HeldFrame> heardBy(HeldFrame frame, Map<Long, List<HeldFrame>> copies) {
    Map<String, HeldFrame> nearest = new TreeMap<>();
    nearest.put(frame.sensor(), frame);
    for (HeldFrame copy : copies.getOrDefault(frame.content(), List.of())) {
      if (apartMs(copy, frame) <= TOGETHER_MS) {
        nearest.merge(copy.sensor(), copy, (a, b) -> apartMs(b, frame) < apartMs(a, frame) ? b : a);
      }
    }
    return nearest.values();
  }

  private static long apartMs(HeldFrame a, HeldFrame b) {
    return Math.abs(a.timeMs() - b.timeMs());
  }
}
