package io.chirpwatch.app.dashboard;

import io.chirpwatch.app.export.Csv;
import io.chirpwatch.app.export.LoRaTap;
import io.chirpwatch.app.export.RecordWriter;
import io.chirpwatch.schemas.Frame;
import io.javalin.http.Context;
import java.io.BufferedOutputStream;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Predicate;

/** A frame search as a file. */
final class Downloads {
  /** A slow download keeps only so many frames from being freed. */
  private static final int BATCH = 500;

  private final Store store;
  private final Context context;
  private final Predicate<HeldFrame> filter;

  Downloads(Store store, Context context) {
    this.store = store;
    this.context = context;
    filter = FrameSearch.filter(new Query(context.queryString(), FrameSearch.FILTERS));
  }

  void csv() throws IOException {
    OutputStream bytes = open("frames.csv", "text/csv; charset=utf-8");
    Writer out = new BufferedWriter(new OutputStreamWriter(bytes, StandardCharsets.UTF_8));
    write(Csv.frames(out));
    out.flush();
  }

  void pcap() throws IOException {
    OutputStream out =
        new BufferedOutputStream(open("frames.pcap", "application/vnd.tcpdump.pcap"));
    write(new LoRaTap(out));
    out.flush();
  }

  private OutputStream open(String name, String type) throws IOException {
    context.contentType(type).header("Content-Disposition", "attachment; filename=" + name);
    return context.res().getOutputStream();
  }

  /** Frames that arrive meanwhile are left out, or a slow download might never end. */
  private void write(RecordWriter<Frame> writer) throws IOException {
    long last = store.lastOrder();
    List<HeldFrame> batch = store.framesAfter(0, BATCH);
    while (!batch.isEmpty()) {
      for (HeldFrame held : batch) {
        if (held.arrival().order() > last) {
          return;
        } else if (filter.test(held)) {
          writer.write(held.frame());
        }
      }
      batch = store.framesAfter(batch.get(batch.size() - 1).arrival().order(), BATCH);
    }
  }
}
