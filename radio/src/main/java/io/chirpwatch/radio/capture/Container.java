package io.chirpwatch.radio.capture;

import java.io.Serializable;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a file itself states about one recording, before its name and the user's options are heard.
 *
 * @param kind such as "WAV"
 * @param name the recording's base name
 * @param channels the number of complex channels
 * @param parts in the order of their samples; the first starts at sample 0
 * @param metadata where its SigMF metadata lie, if it has any
 */
record Container(
    String kind,
    String name,
    Data data,
    Encoding encoding,
    int channels,
    @Nullable Double rateHz,
    List<Part> parts,
    @Nullable Data metadata,
    Remarks remarks) {

  static final int MAX_CHANNELS = 256;

  /**
   * Bytes of a source, such as those that hold the samples and any headers among them.
   *
   * @param length may be {@link ByteSource#UNKNOWN}
   */
  record Data(ByteSource source, long offset, long length) implements Serializable {
    static Data whole(ByteSource source) {
      return new Data(source, 0, source.length());
    }
  }

  /**
   * What holds from one sample on, as in an entry of SigMF's "captures". Null is "not stated".
   *
   * @param sampleStart how many samples of the file lie before it
   * @param index that sample's index on the radio's own clock
   * @param headerBytes bytes before that sample which are not samples
   */
  record Part(
      long sampleStart,
      @Nullable Long index,
      long headerBytes,
      @Nullable Double centerHz,
      @Nullable Instant time,
      @Nullable Double fullScaleDbm,
      @Nullable Position position) {

    /** A whole recording at one tuning. */
    static List<Part> only(@Nullable Double centerHz, @Nullable Instant time) {
      return List.of(new Part(0, null, 0, centerHz, time, null, null));
    }
  }
}
