package io.chirpwatch.radio.phy;

import static io.chirpwatch.radio.phy.BlockCode.DATA_COLUMNS;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Soft decoding of a whole block. Any four independent columns imply the rest, so it tries the
 * likeliest few values of each such four, and scores the complete words. A symbol that noise has
 * buried is thus recovered from the others, even at rate 4/5.
 */
final class BlockDecoder {
  /** In nats. A word this far behind the best is of no interest. */
  static final double NEGLIGIBLE = 12;

  static final int MAX_WORDS = 16;

  private static final Map<CodingRate, List<Basis>> BASES = new EnumMap<>(CodingRate.class);

  /**
   * A valid block.
   *
   * @param likelihood the sum of its symbols' log-likelihoods
   * @param seen how many of its symbols stand out each by itself
   * @param doubtful whether the sum may mislead, because something other than noise has hit the
   *     block
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Word(int[] symbols, double likelihood, int seen, boolean doubtful) {}

  /** Four independent columns, and for every column the subset of those four whose XOR it is. */
  private static final class Basis {
    final int[] columns;
    final int[] recipes;

    Basis(int[] columns, int[] recipes) {
      this.columns = columns;
      this.recipes = recipes;
    }
  }

  static {
    for (CodingRate rate : CodingRate.values()) {
      BASES.put(rate, bases(new BlockCode(Modulation.MIN_SF, rate, false)));
    }
  }

  private BlockDecoder() {}

  /** The likeliest words, best first, given each column's log-likelihood by symbol value. */
  static List<Word> decode(BlockCode code, float[][] likelihoods) {
    int tried = code.columns() <= 6 ? 4 : 3;
    int[][] choices = new int[code.columns()][];
    double[] leads = new double[code.columns()];
    for (int column = 0; column < choices.length; column++) {
      float[] values = likelihoods[column];
      choices[column] = likeliest(values, code.spacing(), tried);
      leads[column] = values[choices[column][0]] - values[choices[column][1]];
    }
    List<Word> words = new ArrayList<>();
    List<Basis> bases = BASES.getOrDefault(code.rate(), List.of());
    search(code, likelihoods, bases.get(0), choices, 1, words);
    // If the likeliest symbols form a word, any other word gives up at least two of them.
    Arrays.sort(leads);
    int[] likeliest = Arrays.stream(choices).mapToInt(column -> column[0]).toArray();
    if (leads[0] + leads[1] < NEGLIGIBLE || !Arrays.equals(words.get(0).symbols(), likeliest)) {
      for (Basis basis : bases) {
        search(code, likelihoods, basis, choices, tried, words);
      }
    }

    double floor = words.get(0).likelihood() - NEGLIGIBLE;
    words.removeIf(word -> word.likelihood() < floor);
    return words;
  }

  /** The indices of the {@code count} greatest among every {@code spacing}th value, best first. */
  static int[] likeliest(float[] values, int spacing, int count) {
    int[] best = new int[count];
    float[] scores = new float[count];
    Arrays.fill(scores, Float.NEGATIVE_INFINITY);
    for (int i = 0; i < values.length; i += spacing) {
      if (values[i] > scores[count - 1]) {
        int rank = count - 1;
        for (; rank > 0 && values[i] > scores[rank - 1]; rank--) {
          best[rank] = best[rank - 1];
          scores[rank] = scores[rank - 1];
        }
        best[rank] = i;
        scores[rank] = values[i];
      }
    }
    return best;
  }

  private static void search(
      BlockCode code,
      float[][] likelihoods,
      Basis basis,
      int[][] choices,
      int tried,
      List<Word> words) {
    int[] subsets = new int[1 << DATA_COLUMNS];
    int[] symbols = new int[code.columns()];
    for (int combination = 0; combination < tried * tried * tried * tried; combination++) {
      for (int i = 0, rest = combination; i < DATA_COLUMNS; i++, rest /= tried) {
        int column = basis.columns[i];
        include(subsets, i, code.bits(column, choices[column][rest % tried]));
      }
      double likelihood = 0;
      for (int column = 0; column < symbols.length; column++) {
        symbols[column] = code.symbol(column, subsets[basis.recipes[column]]);
        likelihood += likelihoods[column][symbols[column]];
      }
      keep(symbols, likelihood, words);
    }
  }

  private static void keep(int[] symbols, double likelihood, List<Word> words) {
    int rank = words.size();
    while (rank > 0 && words.get(rank - 1).likelihood() < likelihood) {
      rank--;
    }
    if (rank < MAX_WORDS
        && (rank == 0 || likelihood > words.get(0).likelihood() - NEGLIGIBLE)
        && words.stream().noneMatch(word -> Arrays.equals(word.symbols(), symbols))) {
      words.add(rank, new Word(symbols.clone(), likelihood, 0, false));
      if (words.size() > MAX_WORDS) {
        words.remove(MAX_WORDS);
      }
    }
  }

  /** Extends a table of the XORs of all subsets of the first {@code index} values by one more. */
  private static void include(int[] subsets, int index, int value) {
    for (int subset = 0; subset < 1 << index; subset++) {
      subsets[subset | 1 << index] = subsets[subset] ^ value;
    }
  }

  private static List<Basis> bases(BlockCode code) {
    List<Basis> bases = new ArrayList<>();
    for (int set = 0; set < 1 << code.columns(); set++) {
      int chosen = set;
      int[] columns =
          IntStream.range(0, code.columns()).filter(c -> (chosen >> c & 1) == 1).toArray();
      if (columns.length == DATA_COLUMNS) {
        int[] masks = new int[1 << DATA_COLUMNS];
        for (int i = 0; i < DATA_COLUMNS; i++) {
          include(masks, i, code.mask(columns[i]));
        }
        List<Integer> spanned = Arrays.stream(masks).distinct().boxed().toList();
        if (spanned.size() == masks.length) {
          bases.add(
              new Basis(
                  columns,
                  IntStream.range(0, code.columns())
                      .map(c -> spanned.indexOf(code.mask(c)))
                      .toArray()));
        }
      }
    }
    return bases;
  }
}
