package io.chirpwatch.app.serve;

import static org.assertj.core.api.Assertions.assertThat;

import io.chirpwatch.schemas.Codec;
import io.chirpwatch.schemas.IqBlock;
import io.chirpwatch.schemas.Topics;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import org.apache.kafka.clients.admin.Admin;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each checkpoint uses up epochs of a transactional id, which has only enough for some hours. */
@Tag("slow")
class EpochsTest {
  private static final int RATE_HZ = 250_000;
  private static final int SECONDS = 24;
  private static final List<String> IDS =
      List.of("chirpwatch-chirpwatch.spectra-0-0", "chirpwatch-chirpwatch.spectra-0-1");

  @TempDir Path scratch;

  @Test
  void theJobGoesOnWhenItsProducersEpochsRunOut() throws Exception {
    try (SavepointRig rig = new SavepointRig(scratch);
        Admin admin = Admin.create(rig.address().clientSettings())) {
      // One id is an epoch ahead, since both beginning and committing can take the last.
      admin.fenceProducers(IDS.subList(0, 1)).all().get();
      for (int epoch = 0; epoch < Short.MAX_VALUE - 10; epoch++) {
        admin.fenceProducers(IDS).all().get();
      }

      rig.start(rig.monitor(), 1, null);
      for (int second = 0; second < SECONDS; second++) {
        rig.send(Topics.IQ, Codec.IQ.encode(noise(second)));
        rig.awaitCheckpointAfter(Topics.IQ, second + 1);
      }
      rig.stop();

      assertThat(admin.describeTransactions(IDS).all().get().values())
          .allSatisfy(id -> assertThat(id.producerEpoch()).isLessThan(1000));
      assertThat(rig.lines(Topics.SPECTRA, Codec.SPECTRA)).hasSize(SECONDS).doesNotHaveDuplicates();
    }
  }

  private static IqBlock noise(int second) {
    byte[] samples = new byte[2 * RATE_HZ];
    Random random = new Random(second);
    for (int i = 0; i < samples.length; i++) {
      samples[i] = (byte) (4 * random.nextGaussian());
    }
    return IqBlock.newBuilder()
        .setSensor("roof")
        .setStream("a")
        .setFirstSample((long) second * RATE_HZ)
        .setOriginTime(Instant.parse("2026-01-01T00:00:00Z"))
        .setRateHz(RATE_HZ)
        .setCenterHz(868.1e6)
        .setFormat("cs8")
        .setSamples(ByteBuffer.wrap(samples))
        .setEndOfStream(second == SECONDS - 1)
        .build();
  }
}
