package io.chirpwatch.app.serve;

import static org.assertj.core.api.Assertions.assertThat;

import io.chirpwatch.schemas.Codec;
import io.chirpwatch.schemas.IqBlock;
import io.chirpwatch.schemas.Topics;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.message.InitProducerIdRequestData;
import org.apache.kafka.common.protocol.Errors;
import org.apache.kafka.common.requests.AbstractResponse;
import org.apache.kafka.common.requests.InitProducerIdRequest;
import org.apache.kafka.common.requests.InitProducerIdResponse;
import org.apache.kafka.common.requests.RequestHeader;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each checkpoint uses up epochs of a transactional id, which has only enough for some hours. */
@Tag("slow")
class EpochsTest {
  private static final int RATE_HZ = 250_000;
  private static final int SECONDS = 16;
  private static final String ID = "chirpwatch-chirpwatch.spectra-0-0";

  @TempDir Path scratch;

  @Test
  void theJobGoesOnWhenItsProducersEpochsRunOut() throws Exception {
    try (SavepointRig rig = new SavepointRig(scratch);
        Admin admin = Admin.create(rig.address().clientSettings())) {
      admin.fenceProducers(List.of(ID)).all().get();
      raiseEpoch(rig.address().servers(), Short.MAX_VALUE - 6);
      long before = producerId(admin);

      rig.start(rig.monitor(), 1, null);
      for (int second = 0; second < SECONDS; second++) {
        rig.send(Topics.IQ, Codec.IQ.encode(noise(second)));
        int due = second == SECONDS - 1 ? SECONDS : second;
        rig.await("a spectrum", () -> rig.lines(Topics.SPECTRA, Codec.SPECTRA).size() >= due);
      }
      rig.stop();

      assertThat(producerId(admin)).isNotEqualTo(before);
      assertThat(rig.lines(Topics.SPECTRA, Codec.SPECTRA)).hasSize(SECONDS).doesNotHaveDuplicates();
    }
  }

  private static long producerId(Admin admin) throws Exception {
    return admin.describeTransactions(List.of(ID)).description(ID).get().producerId();
  }

  /** Speaks to the broker directly, because Kafka's clients take a tenth of a second an epoch. */
  private static void raiseEpoch(String server, int epoch) throws IOException {
    InitProducerIdRequest request =
        new InitProducerIdRequest.Builder(
                new InitProducerIdRequestData()
                    .setTransactionalId(ID)
                    .setTransactionTimeoutMs(60_000))
            .build();
    RequestHeader header = new RequestHeader(request.apiKey(), request.version(), "test", 0);
    byte[] body = Utils.toArray(request.serializeWithHeader(header));
    byte[] framed = ByteBuffer.allocate(4 + body.length).putInt(body.length).put(body).array();
    try (Socket socket = new Socket(Utils.getHost(server), Utils.getPort(server))) {
      DataInputStream in = new DataInputStream(socket.getInputStream());
      InitProducerIdResponse answer;
      do {
        socket.getOutputStream().write(framed);
        ByteBuffer bytes = ByteBuffer.wrap(in.readNBytes(in.readInt()));
        answer = (InitProducerIdResponse) AbstractResponse.parseResponse(bytes, header);
        assertThat(answer.error()).isEqualTo(Errors.NONE);
      } while (answer.data().producerEpoch() < epoch);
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
