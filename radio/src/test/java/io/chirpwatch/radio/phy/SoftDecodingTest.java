package io.chirpwatch.radio.phy;

import static org.assertj.core.api.Assertions.assertThat;

import io.chirpwatch.radio.phy.BlockDecoder.Word;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SoftDecodingTest {
  private static final FrameCode CODE =
      new FrameCode(7, new Header(5, CodingRate.CR_4_5, true), false, false);
  private static final byte[] SENT = {1, 2, 3, 4, 5};

  @ParameterizedTest
  @CsvSource({"CR_4_5, 1", "CR_4_6, 1", "CR_4_7, 2", "CR_4_8, 3"})
  void buriedSymbolsAreRecoveredFromTheOthers(CodingRate rate, int buried) {
    Random random = new Random(1);
    for (int trial = 0; trial < 20; trial++) {
      BlockCode code = new BlockCode(random.nextInt(7, 13), rate, random.nextBoolean());
      int[] sent = code.encode(random.ints(code.rows(), 0, 16).toArray(), 0);
      float[][] likelihoods = new float[code.columns()][1 << code.sf()];
      for (int column = 0; column < sent.length; column++) {
        for (int value = 0; value < likelihoods[column].length; value++) {
          likelihoods[column][value] = random.nextFloat();
        }
        likelihoods[column][sent[column]] = (column + trial) % sent.length < buried ? 0 : 10;
      }
      assertThat(BlockDecoder.decode(code, likelihoods).get(0).symbols()).isEqualTo(sent);
    }
  }

  @Test
  void theCrcPicksACloseRunnerUp() {
    assertThat(PayloadChooser.choose(CODE, withRival(1, 0, -1)).orElseThrow().payload())
        .isEqualTo(new Payload("0102030405", Crc.OK));
  }

  @Test
  void theCrcIsNotTrustedWithAnImprobableReading() {
    assertThat(PayloadChooser.choose(CODE, withRival(1, 0, -8))).isEmpty();
  }

  @Test
  void aRivalInTheCrcsBlindSpotLeavesTheFrameUndecoded() {
    // The last byte and the CRC's low byte share the last block, and change alike.
    assertThat(PayloadChooser.choose(CODE, withRival(2, 4, 2))).isEmpty();
    assertThat(PayloadChooser.choose(CODE, withRival(2, 4, 11))).isPresent();
  }

  @ParameterizedTest
  @CsvSource({"1, true", "2, false"})
  void aDoubtfulBlockIsTakenOnlyWhereTheCrcGuardsIt(int block, boolean taken) {
    List<List<Word>> blocks = withRival(1, 0, 11);
    blocks.set(block, List.of(new Word(symbols(SENT, block), 100, 4, true)));
    assertThat(PayloadChooser.choose(CODE, blocks).isPresent()).isEqualTo(taken);
  }

  /**
   * The frame's blocks. One also has the word of a payload with one byte changed, so far behind.
   */
  private static List<List<Word>> withRival(int block, int changedByte, double deficit) {
    byte[] other = SENT.clone();
    other[changedByte] ^= 0x10;
    List<List<Word>> blocks = new ArrayList<>();
    for (int i = 0; i < CODE.blocks(); i++) {
      List<Word> words = new ArrayList<>(List.of(new Word(symbols(SENT, i), 100, 5, false)));
      if (i == block) {
        words.add(deficit < 0 ? 0 : 1, new Word(symbols(other, i), 100 - deficit, 5, false));
      }
      blocks.add(words);
    }
    return blocks;
  }

  private static int[] symbols(byte[] payload, int block) {
    return Arrays.copyOfRange(
        CODE.encode(payload), CODE.symbolsBefore(block), CODE.symbolsBefore(block + 1));
  }
}
