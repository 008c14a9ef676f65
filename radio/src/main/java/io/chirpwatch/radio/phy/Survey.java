package io.chirpwatch.radio.phy;

import io.chirpwatch.radio.phy.BurstFinder.Box;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Looks for transmitters that are on no channel, a page of the waterfall at a time. Where a page
 * holds power that no known frame explains, it waits for the channels' scanners to explain it, and
 * then asks for a search of that burst. What it asks depends only on the samples near the page.
 */
final class Survey {
  private static final int PAGE_ROWS = 16;

  /** A page's floor comes from itself and so many pages before it. */
  private static final int FLOOR_PAGES = 2;

  /** How long a page waits: time to read an SF12 header, and to see a whole sweep of any chirp. */
  private static final double PATIENCE_S = 0.65;

  /** A frame has eighteen symbols or more, of which a burst may show fewer. */
  private static final int SHORTEST_BURST_SYMBOLS = 10;

  /** A search is long enough to see the usual preamble end. It goes on if one does not. */
  private static final int SEARCHED_SYMBOLS = 16;

  /** Bounds the work that a hostile band can cause. */
  private static final int MAX_CHANNELS_A_PAGE = 24;

  private final Waterfall waterfall;
  private final long patienceRows;
  private final List<Page> waiting = new ArrayList<>();

  /** The first row of the first page that has not been looked at. */
  private long nextRow;

  private record Page(long firstRow, Background background) {}

  Survey(Waterfall waterfall) {
    this.waterfall = waterfall;
    patienceRows =
        (long) Math.ceil(PATIENCE_S * waterfall.rateHz() / (double) waterfall.rowSamples());
    nextRow = Math.floorDiv(waterfall.endRow(), PAGE_ROWS) * PAGE_ROWS;
  }

  /**
   * Looks at the pages that are due.
   *
   * @param last whether the waterfall has ended
   */
  void advance(boolean last, Supplier<List<Footprint>> known, Consumer<Task.Search> out) {
    // By the time that one more page has come, most of a page's frames are known.
    for (; nextRow + (last ? 1 : 2 * PAGE_ROWS) <= waterfall.endRow(); nextRow += PAGE_ROWS) {
      List<Footprint> frames = known.get();
      waiting.removeIf(page -> page.background().know(on(page, frames)) && isDark(page));
      long end = nextRow + PAGE_ROWS;
      Page page =
          new Page(nextRow, new Background(waterfall, nextRow - FLOOR_PAGES * PAGE_ROWS, end));
      page.background().know(on(page, frames));
      if (!isDark(page)) {
        waiting.add(page);
      }
    }
    for (Iterator<Page> pages = waiting.iterator(); pages.hasNext(); ) {
      Page page = pages.next();
      long end = page.firstRow() + PAGE_ROWS + patienceRows;
      if (last || end < waterfall.endRow()) {
        page.background().know(known.get());
        plan(page, Math.min(end, waterfall.endRow()), out);
        pages.remove();
      }
    }
    waterfall.dropBefore(firstNeededRow());
  }

  /** The air in which searches may yet be asked for. */
  List<Patch> unsurveyed() {
    List<Patch> open = new ArrayList<>();
    waiting.forEach(
        page ->
            open.add(whole(page.firstRow() - PAGE_ROWS, sampleOf(page.firstRow() + PAGE_ROWS))));
    open.add(whole(nextRow - PAGE_ROWS, Long.MAX_VALUE));
    return open;
  }

  /** The first sample that its later searches depend on. */
  long neededFrom() {
    return sampleOf(firstNeededRow());
  }

  private long firstNeededRow() {
    return (waiting.isEmpty() ? nextRow : waiting.get(0).firstRow()) - FLOOR_PAGES * PAGE_ROWS;
  }

  private List<Footprint> on(Page page, List<Footprint> frames) {
    Patch air = whole(page.firstRow() - 2, sampleOf(page.firstRow() + PAGE_ROWS + 2));
    return frames.stream().filter(frame -> frame.extent().sharesTimeWith(air)).toList();
  }

  private boolean isDark(Page page) {
    long end = page.firstRow() + PAGE_ROWS;
    return new BurstFinder(waterfall, page.background()).find(page.firstRow(), end, end).isEmpty();
  }

  private void plan(Page page, long endRow, Consumer<Task.Search> out) {
    long first = page.firstRow();
    int channels = 0;
    for (Box box :
        new BurstFinder(waterfall, page.background()).find(first, first + PAGE_ROWS, endRow)) {
      boolean ended = box.lastRow() + BurstFinder.DARK_ROWS < endRow;
      for (Channel channel : new BandFitter(waterfall, page.background(), box).channels()) {
        if (++channels > MAX_CHANNELS_A_PAGE) {
          return;
        }
        search(first, box, ended, channel, out);
      }
    }
  }

  /**
   * Asks for all the SFs that are quick together, and for each that would hold them up by itself.
   */
  private void search(
      long page, Box box, boolean ended, Channel channel, Consumer<Task.Search> out) {
    long start = sampleOf(box.firstRow() - 1);
    long end = sampleOf(box.lastRow() + 2);
    long earliest = sampleOf(page - PAGE_ROWS);
    int lowestSf = Modulation.MIN_SF;
    for (int sf = lowestSf; sf <= Modulation.MAX_SF; sf++) {
      Modulation slowest = new Modulation(waterfall.rateHz(), channel.bandwidthHz(), sf, false);
      boolean top =
          sf == Modulation.MAX_SF
              || (ended && slowest.samples(2 * SHORTEST_BURST_SYMBOLS) > end - start);
      if (top || slowest.samples(2 * SEARCHED_SYMBOLS) > sampleOf(patienceRows)) {
        long to =
            Math.max(
                start + slowest.samples(SEARCHED_SYMBOLS),
                Math.min(end, sampleOf(page + PAGE_ROWS)));
        long from = Math.max(earliest, start - slowest.samples(1));
        out.accept(
            new Task.Search(slowest, lowestSf, channel.offsetHz(), earliest, from, to, false));
        lowestSf = sf + 1;
      }
      if (top) {
        return;
      }
    }
  }

  private Patch whole(long fromRow, long to) {
    return new Patch(sampleOf(fromRow), to, 0, waterfall.rateHz());
  }

  private long sampleOf(long row) {
    return row * waterfall.rowSamples();
  }
}
