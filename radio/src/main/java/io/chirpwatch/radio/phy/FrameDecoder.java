package io.chirpwatch.radio.phy;

import io.chirpwatch.radio.phy.BlockDecoder.Word;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Takes a frame from its opening to its header and payload, trying each mode until one serves. */
final class FrameDecoder {
  /** In nats: how far behind the block's best word a valid header may be. */
  private static final double MAX_HEADER_DEFICIT = 5;

  /** Of eight. Any four of another frame's symbols would fit. */
  private static final int CERTAIN_HEADER_SYMBOLS = 6;

  private final SymbolReader reader;
  private final Opening opening;
  private final int sf;

  /** A trusted payload, with every data symbol and the tracker as it stood after the last. */
  @SuppressWarnings("ArrayRecordComponent")
  record Body(FrameCode code, Payload payload, int[] symbols, Tracker tracker) {}

  /** The blocks read so far under one setting of LDRO. */
  private record Attempt(FrameCode code, Demodulator demodulator, List<List<Word>> blocks) {
    void readBlock() {
      blocks.add(demodulator.read(code.block(blocks.size())));
    }

    /** How well the newest block supports this setting, in nats. */
    double evidence() {
      int last = blocks.size() - 1;
      return blocks.get(last).get(0).likelihood() - code.block(last).nats();
    }
  }

  FrameDecoder(SymbolReader reader, Opening opening) {
    this.reader = reader;
    this.opening = opening;
    this.sf = reader.sync().modulation().sf();
  }

  Optional<Header> readHeader() {
    Framing framing = Framing.usualAt(sf);
    BlockCode code = framing.firstBlock(sf);
    for (Demodulator.Mode mode : Demodulator.Mode.values()) {
      List<Word> words = new Demodulator(reader, opening, framing, mode).read(code);
      for (Word word : words) {
        Optional<Header> header = Header.parse(code.nibbles(word.symbols()));
        if (header.isPresent()
            && word.seen() > BlockCode.DATA_COLUMNS
            && PayloadChooser.isPresent(code, word)
            && words.get(0).likelihood() - word.likelihood() < MAX_HEADER_DEFICIT) {
          return header;
        }
      }
    }
    return Optional.empty();
  }

  /** Reads the frame under a code, with LDRO on or off. */
  Optional<Body> readBody(FrameCode code) {
    for (Demodulator.Mode mode : Demodulator.Mode.values()) {
      for (Attempt attempt : begin(code, mode)) {
        while (attempt.blocks().size() < attempt.code().blocks()) {
          attempt.readBlock();
        }
        Optional<PayloadChooser.Reading> reading =
            PayloadChooser.choose(attempt.code(), attempt.blocks());
        if (reading.isPresent()) {
          int[] symbols = reading.get().blocks().stream().flatMapToInt(Arrays::stream).toArray();
          return Optional.of(
              new Body(
                  attempt.code(),
                  reading.get().payload(),
                  symbols,
                  attempt.demodulator().tracker()));
        }
      }
    }
    return Optional.empty();
  }

  /**
   * The code of a frame whose payload cannot be read. With no payload to show that there is a frame
   * at all, the header must be beyond doubt: other frames' chirps now and then make up a faint one.
   */
  Optional<FrameCode> likeliestCode(FrameCode code) {
    return begin(code, Demodulator.Mode.NON_COHERENT).stream()
        .findFirst()
        .filter(attempt -> isCertain(code.block(0), attempt.blocks().get(0).get(0)))
        .map(Attempt::code);
  }

  private static boolean isCertain(BlockCode code, Word header) {
    return header.seen() >= CERTAIN_HEADER_SYMBOLS && header.likelihood() > 2 * code.nats();
  }

  /**
   * The settings of LDRO that the second block leaves plausible, likeliest first. The air does not
   * say which is in use, and transmitters break the 16 ms rule both ways.
   */
  private List<Attempt> begin(FrameCode frame, Demodulator.Mode mode) {
    BlockCode code = frame.block(0);
    Header header = frame.header();
    Demodulator demodulator = new Demodulator(reader, opening, frame.framing(), mode);
    List<Word> first = new ArrayList<>(demodulator.read(code));
    if (!frame.implicit()) {
      first.removeIf(
          word -> !Header.parse(code.nibbles(word.symbols())).equals(Optional.of(header)));
    }
    List<Attempt> attempts = new ArrayList<>();
    if (first.isEmpty()) {
      return attempts;
    }
    for (boolean lowDataRate : new boolean[] {false, true}) {
      Attempt attempt =
          new Attempt(
              frame.withLowDataRate(lowDataRate),
              new Demodulator(demodulator),
              new ArrayList<>(List.of(first)));
      if (attempt.code().blocks() > 1) {
        attempt.readBlock();
      }
      attempts.add(attempt);
    }
    attempts.sort(Comparator.comparingDouble(Attempt::evidence).reversed());
    // Without a CRC, nothing could show that the less likely setting is the right one.
    boolean close =
        attempts.get(0).evidence() - attempts.get(1).evidence() < 2 * BlockDecoder.NEGLIGIBLE;
    return header.hasCrc() && close ? attempts : attempts.subList(0, 1);
  }
}
