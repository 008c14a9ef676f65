package io.chirpwatch.app.sensor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.chirpwatch.app.cli.Stop;
import io.chirpwatch.radio.capture.SampleFormat;
import io.chirpwatch.schemas.IqBlock;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class BacklogTest {
  private static final int BLOCK = 50_000;
  private static final int BLOCKS = 40;
  private static final int ROOM_FOR_BLOCKS = 10;

  private final List<String> warnings = new CopyOnWriteArrayList<>();
  private final Stop stop = new Stop();
  private volatile Thread reader;
  private volatile int given;

  @AfterEach
  void stop() {
    stop.close();
  }

  /** Gives a block a millisecond at most, then fails. Returns once it can give no more. */
  private Backlog unread(double rateHz) throws InterruptedException {
    SampleSource.Tuning tuning = new SampleSource.Tuning(SampleFormat.CU8, rateHz, null);
    SampleSource radio =
        count -> {
          reader = Thread.currentThread();
          Thread.sleep(1);
          if (given == BLOCKS) {
            throw new IOException("unplugged");
          }
          return tuning.block(
              Instant.EPOCH, (long) given++ * count, ByteBuffer.allocate(2 * count));
        };
    Backlog backlog = Backlog.of(radio, BLOCK, 2L * BLOCK * ROOM_FOR_BLOCKS, warnings::add, stop);
    while (given < ROOM_FOR_BLOCKS
        || (reader.isAlive() && reader.getState() != Thread.State.WAITING)) {
      Thread.sleep(5);
    }
    return backlog;
  }

  private static List<Long> drain(Backlog backlog) {
    List<Long> numbers = new ArrayList<>();
    assertThatThrownBy(
            () -> {
              for (IqBlock block = backlog.next(BLOCK);
                  block != null;
                  block = backlog.next(BLOCK)) {
                numbers.add(block.getFirstSample() / BLOCK);
              }
            })
        .hasRootCauseMessage("unplugged");
    return numbers;
  }

  @Test
  void aRadioLosesOneRunAndKeepsItsFirstAndNewestBlocks() throws Exception {
    List<Long> kept = drain(unread(BLOCK * 1000));

    assertThat(kept).hasSizeBetween(ROOM_FOR_BLOCKS * 2 / 3, ROOM_FOR_BLOCKS).startsWith(0L);
    assertThat(kept.subList(1, kept.size()))
        .isEqualTo(LongStream.range(kept.get(1), BLOCKS).boxed().toList());
    assertThat(warnings).isNotEmpty().allMatch(warning -> warning.contains("dropped"));
  }

  @Test
  void aRecordingWaitsAndLosesNothing() throws Exception {
    Backlog backlog = unread(1000);

    assertThat(given).isEqualTo(ROOM_FOR_BLOCKS);
    assertThat(drain(backlog)).isEqualTo(LongStream.range(0, BLOCKS).boxed().toList());
    assertThat(warnings).isEmpty();
  }
}
