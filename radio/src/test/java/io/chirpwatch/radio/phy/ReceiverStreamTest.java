package io.chirpwatch.radio.phy;

import static io.chirpwatch.radio.phy.Air.channels;
import static io.chirpwatch.radio.phy.Air.sf;
import static org.assertj.core.api.Assertions.assertThat;

import io.chirpwatch.radio.dsp.Samples;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * What the receiver promises a stream: the same frames however samples arrive, in bounded memory.
 */
class ReceiverStreamTest {
  private static final List<Channel> PLAN = channels(-100e3, 100e3);

  /** The part of a capture that has arrived and has not been dropped. */
  private static final class Held implements Samples {
    final Samples all;
    long start;
    long end;

    Held(Samples all) {
      this.all = all;
      this.start = all.start();
      this.end = all.start();
    }

    @Override
    public double rateHz() {
      return all.rateHz();
    }

    @Override
    public long start() {
      return start;
    }

    @Override
    public long end() {
      return end;
    }

    @Override
    public void read(long first, int count, float[] re, float[] im) {
      all.read(first, count, re, im);
      for (int i = 0; i < count; i++) {
        if (first + i < start || first + i >= end) {
          re[i] = 0;
          im[i] = 0;
        }
      }
    }
  }

  /** Overlapping frames, some of them too weak to decode. */
  private static Air busy(double rateHz, long start) {
    Air air = new Air(21, rateHz, start, 5);
    for (int i = 0; i < 30; i++) {
      int sf = air.random.nextInt(7, 11);
      double offsetHz =
          (air.random.nextBoolean() ? 100e3 : -100e3) + air.random.nextDouble(-8e3, 8e3);
      air.send(
          sf(sf),
          14,
          air.random.nextDouble(4.5),
          offsetHz,
          air.random.nextDouble(25) - 2.8 * (sf - 3));
    }
    return air;
  }

  /** Feeds blocks, drops what is not needed, and starts a new receiver every so many blocks. */
  private static List<Reception> stream(Samples all, int blockSamples, int restartEvery) {
    List<Reception> heard = new ArrayList<>();
    Held held = new Held(all);
    long context = (long) (Receiver.CONTEXT_S * all.rateHz());
    long[] restartedAt = {Long.MIN_VALUE};
    List<Reception> again = new ArrayList<>();
    Consumer<Reception> out =
        frame -> {
          if (frame.startSample() < restartedAt[0] || again.contains(frame)) {
            return;
          }
          assertThat(held.start)
              .isLessThanOrEqualTo(Math.max(all.start(), frame.startSample() - context));
          assertThat(held.end)
              .isGreaterThanOrEqualTo(Math.min(all.end(), frame.endSample() + context));
          heard.add(frame);
        };
    Receiver receiver = new Receiver(held, PLAN);
    for (int block = 1; held.end < all.end(); block++) {
      held.end = Math.min(all.end(), held.end + blockSamples);
      receiver.advance(out);
      held.start = receiver.neededFrom();
      if (block % restartEvery == 0) {
        restartedAt[0] = Math.max(restartedAt[0], receiver.reportedBefore());
        again.addAll(heard);
        receiver = new Receiver(held, PLAN);
      }
    }
    receiver.finish(out);
    return heard;
  }

  @ParameterizedTest
  @CsvSource({
    "500000, 0, 997, 1000000",
    "500000, 0, 65536, 3",
    "480000, 3500000000000000, 20011, 7",
  })
  void blockSizesAndRestartsChangeNothing(
      double rateHz, long start, int blockSamples, int restartEvery) {
    Air air = busy(rateHz, start);
    List<Reception> whole = air.receive(PLAN);
    assertThat(whole).filteredOn(frame -> frame.crc() == Crc.OK).hasSizeGreaterThan(15);
    assertThat(stream(air.samples, blockSamples, restartEvery)).isEqualTo(whole);
  }

  @Test
  void aRestartKeepsTheFrameThatAnotherWasReadThrough() {
    Air air = new Air(23, 500e3, 0, 4.5);
    air.send(sf(8), 255, 1.0, -100e3, 30);
    air.send(sf(8), 30, 1.4503, -98e3, 23);
    air.send(sf(12), 40, 1.6, 100e3, 10);
    List<Reception> whole = air.receive(PLAN);
    assertThat(whole).extracting(Reception::crc).containsExactly(Crc.OK, Crc.OK, Crc.OK);
    assertThat(stream(air.samples, 25_000, 64)).isEqualTo(whole);
  }

  @Test
  void saysWhenAllEarlierFramesAreOut() {
    Air air = busy(500e3, 0);
    Held held = new Held(air.samples);
    Receiver receiver = new Receiver(held, PLAN);
    List<Reception> late = new ArrayList<>();
    for (;
        receiver.reportedBefore() < 1_000_000 && held.end < air.samples.end();
        held.end += 10_000) {
      receiver.advance(frame -> {});
    }
    assertThat(held.end).isLessThan(2_000_000);
    held.end = air.samples.end();
    receiver.finish(late::add);
    assertThat(late).isNotEmpty().allMatch(frame -> frame.startSample() >= 1_000_000);
  }

  @Test
  void aVeryLongPreambleIsHeardInBoundedMemory() {
    Air air = new Air(22, 250e3, 0, 12.5);
    String payload = air.send(sf(7).preambleSymbols(11_000), 8, 0.1, 0, 0);
    Held held = new Held(air.samples);
    Receiver receiver = new Receiver(held, channels(0));
    List<Reception> heard = new ArrayList<>();
    for (; held.end < air.samples.end(); held.end += 25_000) {
      receiver.advance(heard::add);
      held.start = receiver.neededFrom();
      assertThat((held.end - held.start) / 250e3).isLessThan(Candidate.MAX_PREAMBLE_S + 1);
    }
    assertThat(heard).extracting(Reception::payloadHex).containsExactly(payload);
  }
}
