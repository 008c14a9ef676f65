package io.chirpwatch.radio.capture;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class BlockBufferTest {
  private static final long START = 5_000_000_000L;
  private static final int TOTAL = 3000;

  @ParameterizedTest
  @EnumSource(SampleFormat.class)
  void anyReadAcrossAnyBlocksMatchesTheWholeStream(SampleFormat format) {
    Random random = new Random(1);
    int size = format.bytesPerSample();
    byte[] stream = new byte[TOTAL * size];
    random.nextBytes(stream);
    float[] allRe = new float[TOTAL];
    float[] allIm = new float[TOTAL];
    format.decode(stream, 0, TOTAL, allRe, allIm, 0);

    BlockBuffer buffer = new BlockBuffer(format, 1e6, START);
    long needed = START;
    for (int end = 0; end < TOTAL; ) {
      int count = Math.min(TOTAL - end, random.nextInt(40));
      buffer.append(ByteBuffer.wrap(stream, end * size, count * size).slice());
      end += count;
      needed = Math.max(needed, START + end - random.nextInt(400));
      buffer.dropBefore(needed);
      assertThat(buffer.end()).isEqualTo(START + end);
      assertThat(buffer.start()).isBetween(needed - 38, needed);

      long first = START + end + 20 - random.nextInt(250);
      float[] re = new float[101];
      float[] im = new float[101];
      Arrays.fill(re, 9);
      Arrays.fill(im, 9);
      buffer.read(first, 100, re, im);
      for (int i = 0; i < 100; i++) {
        boolean held = first + i >= buffer.start() && first + i < buffer.end();
        assertThat(re[i]).isEqualTo(held ? allRe[(int) (first + i - START)] : 0);
        assertThat(im[i]).isEqualTo(held ? allIm[(int) (first + i - START)] : 0);
      }
      assertThat(re[100]).isEqualTo(9);
    }
  }

  @Test
  void blocksAreSharedAndDroppingAllKeepsThePosition() {
    BlockBuffer buffer = new BlockBuffer(SampleFormat.CU8, 1e6, START);
    byte[] block = new byte[20];
    buffer.append(block);
    assertThat(buffer.blocks().get(0).bytes()).isSameAs(block);

    buffer.dropBefore(Long.MAX_VALUE);

    assertThat(buffer.blocks()).isEmpty();
    assertThat(buffer.start()).isEqualTo(START + 10).isEqualTo(buffer.end());
  }

  @Test
  void halfASampleIsRefused() {
    BlockBuffer buffer = new BlockBuffer(SampleFormat.CS16, 1e6, 0);
    assertThatIllegalArgumentException().isThrownBy(() -> buffer.append(new byte[6]));
  }
}
