package io.chirpwatch.jobs;

import static org.assertj.core.api.Assertions.assertThat;

import io.chirpwatch.jobs.Messages.Span;
import io.chirpwatch.schemas.IqBlock;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SequencerTest implements Sequencer.Output {
  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
  private final List<Span> gaps = new ArrayList<>();
  private final List<Long> late = new ArrayList<>();
  private final Sequencer sequencer = new Sequencer(block(0, 0), 0);

  static LongStream seeds() {
    return LongStream.range(0, 20);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void shuffledOverlappingBlocksGiveEachSampleOnce(long seed) {
    Random random = new Random(seed);
    byte[] all = new byte[2000];
    random.nextBytes(all);
    List<IqBlock> blocks = new ArrayList<>();
    for (int first = 0; first < 1000; ) {
      int end = Math.min(1000, first + 1 + random.nextInt(50));
      IqBlock block = Scene.block("roof", "a", first, Arrays.copyOfRange(all, 2 * first, 2 * end));
      block.setEndOfStream(end == 1000);
      blocks.addAll(Collections.nCopies(1 + random.nextInt(2), block));
      first += random.nextInt(end - first + 1);
    }
    Collections.shuffle(blocks, random);

    blocks.forEach(block -> sequencer.accept(block, this));

    assertThat(bytes.toByteArray()).isEqualTo(all);
    assertThat(sequencer.hasEnded()).isTrue();
    assertThat(gaps).isEmpty();
    assertThat(late).isEmpty();
  }

  @Test
  void waitsASecondOfSamplesForAMissingBlock() {
    sequencer.accept(block(0, 10), this);
    sequencer.accept(block(20, Scene.RATE), this);
    assertThat(gaps).isEmpty();

    sequencer.accept(block(20 + Scene.RATE, 10), this);
    sequencer.accept(block(10, 10), this);

    assertThat(gaps).containsExactly(new Span(10, 20));
    assertThat(late).containsExactly(10L);
    assertThat(bytes.size()).isEqualTo(2 * (Scene.RATE + 20));
  }

  @Test
  void holdsABoundedNumberOfBlocks() {
    for (int i = 1; i < 20_000; i++) {
      sequencer.accept(block(2 * i, 1), this);
    }
    assertThat(sequencer.save().early()).hasSize(16_384);
  }

  @Test
  void aLossJustBeforeTheEndMarkIsAGap() {
    IqBlock mark = block(30, 0);
    mark.setEndOfStream(true);
    sequencer.accept(block(0, 10), this);
    sequencer.accept(mark, this);
    assertThat(sequencer.hasEnded()).isFalse();

    sequencer.flush(this);

    assertThat(gaps).containsExactly(new Span(10, 30));
    assertThat(sequencer.hasEnded()).isTrue();
  }

  @Override
  public void samples(IqBlock block) {
    byte[] copy = new byte[block.getSamples().remaining()];
    block.getSamples().duplicate().get(copy);
    bytes.writeBytes(copy);
  }

  @Override
  public void gap(IqBlock stream, Span missing) {
    gaps.add(missing);
  }

  @Override
  public void late(IqBlock block) {
    late.add(block.getFirstSample());
  }

  private static IqBlock block(long first, int count) {
    return Scene.block("roof", "a", first, new byte[2 * count]);
  }
}
