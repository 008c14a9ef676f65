package io.chirpwatch.radio.phy;

import io.chirpwatch.radio.phy.BlockDecoder.Word;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Decides whether the blocks' likeliest words make a payload that can be trusted.
 *
 * <p>It considers the best word of every block, and a bounded number of readings that differ from
 * that in one block. The CRC picks among them. A reading is refused if it was improbable
 * beforehand, as the CRC's 16 bits could then pass it by chance; or if a rival passes too, which
 * the CRC's blind spot makes likely in the last bytes, and which is always so without a CRC.
 */
final class PayloadChooser {
  private static final int MAX_READINGS = 24;
  private static final double MIN_PRIOR_PROBABILITY = 0.01;
  private static final double MAX_RIVAL_ODDS = 0.001;

  /**
   * A payload and the symbols of its blocks.
   *
   * @param deficit how far they are behind the best words, in nats
   * @param sound whether every block that the CRC cannot vouch for stands by itself
   */
  record Reading(Payload payload, List<int[]> blocks, double deficit, boolean sound) {}

  private record Change(int block, Word word, double deficit) {}

  private PayloadChooser() {}

  /** The payload, given each block's words, best first. */
  static Optional<Reading> choose(FrameCode code, List<List<Word>> blocks) {
    List<Change> changes = new ArrayList<>(List.of(new Change(0, blocks.get(0).get(0), 0)));
    double logProbabilityOfBest = 0;
    for (int block = 0; block < blocks.size(); block++) {
      List<Word> words = blocks.get(block);

      // Any word at all might have been sent, with the best one fitted to noise.
      double odds = 1 + Math.exp(code.block(block).nats() - words.get(0).likelihood());
      for (Word word : words.subList(1, words.size())) {
        double deficit = words.get(0).likelihood() - word.likelihood();
        changes.add(new Change(block, word, deficit));
        odds += Math.exp(-deficit);
      }
      logProbabilityOfBest -= Math.log(odds);
    }
    changes.sort(Comparator.comparingDouble(Change::deficit));
    List<Reading> passed =
        IntStream.range(0, changes.size())
            .filter(i -> i < MAX_READINGS || !code.isGuarded(changes.get(i).block()))
            .mapToObj(i -> read(code, blocks, changes.get(i)))
            .filter(reading -> reading.payload().crc() != Crc.BAD)
            .toList();
    if (passed.isEmpty()) {
      return Optional.empty();
    }
    Reading best = passed.get(0);
    double rivalOdds =
        unlistedRivalOdds(code, blocks) * Math.exp(best.deficit())
            + passed.stream()
                .filter(r -> !r.payload().equals(best.payload()))
                .mapToDouble(r -> Math.exp(best.deficit() - r.deficit()))
                .sum();
    boolean probable = Math.exp(logProbabilityOfBest - best.deficit()) >= MIN_PRIOR_PROBABILITY;
    return probable && rivalOdds <= MAX_RIVAL_ODDS && best.sound()
        ? Optional.of(best)
        : Optional.empty();
  }

  /** Whether a word is likelier to be signal than the best of all words fitted to noise. */
  static boolean isPresent(BlockCode code, Word word) {
    return word.likelihood() > code.nats();
  }

  /** The odds of the words that a full list left out, and that the CRC would let pass. */
  private static double unlistedRivalOdds(FrameCode code, List<List<Word>> blocks) {
    double odds = 0;
    for (int block = 0; block < blocks.size(); block++) {
      List<Word> words = blocks.get(block);
      if (!code.isGuarded(block) && words.size() == BlockDecoder.MAX_WORDS) {
        odds += Math.exp(words.get(words.size() - 1).likelihood() - words.get(0).likelihood());
      }
    }
    return odds;
  }

  private static Reading read(FrameCode code, List<List<Word>> blocks, Change change) {
    List<int[]> symbols = new ArrayList<>();
    boolean sound = true;
    for (int block = 0; block < blocks.size(); block++) {
      Word word = block == change.block() ? change.word() : blocks.get(block).get(0);
      symbols.add(word.symbols());
      sound &= code.isGuarded(block) || (isPresent(code.block(block), word) && !word.doubtful());
    }
    return new Reading(code.decode(symbols), symbols, change.deficit(), sound);
  }
}
