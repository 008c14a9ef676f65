package io.chirpwatch.app.sensor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.chirpwatch.app.RtlTcpServer;
import io.chirpwatch.app.cli.CommandException;
import io.chirpwatch.schemas.IqBlock;
import java.io.IOException;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(120)
class RtlTcpSourceTest {
  private final List<String> warnings = new CopyOnWriteArrayList<>();
  private RtlTcpServer server;
  private RtlTcpSource source;

  @BeforeEach
  void listen() throws IOException {
    server = new RtlTcpServer();
    source = source(Duration.ofSeconds(60));
  }

  @AfterEach
  void close() throws IOException {
    source.close();
    server.close();
  }

  private RtlTcpSource source(Duration patience) {
    RtlTcp automatic = RtlTcp.at(server.address(), 1e6, 2.4e9, new RtlTcp.Gain(null), null);
    return new RtlTcpSource(automatic, patience, warnings::add);
  }

  private FutureTask<IqBlock> next() {
    FutureTask<IqBlock> block = new FutureTask<>(() -> source.next(2));
    new Thread(block).start();
    return block;
  }

  @Test
  void aBreakInsideASampleKeepsIAndQInStep() throws Exception {
    FutureTask<IqBlock> first = next();
    try (Socket client = server.accept()) {
      assertThat(RtlTcpServer.greet(client, 3))
          .containsExactly("2=1000000", "1=" + (int) 2_400_000_000L, "3=0");
      client.getOutputStream().write(new byte[] {1, 2, 3});
    }
    assertThat(first.get().getSamples()).isEqualTo(ByteBuffer.wrap(new byte[] {1, 2}));

    FutureTask<IqBlock> second = next();
    server.accept().close();
    try (Socket client = server.accept()) {
      RtlTcpServer.greet(client, 3);
      client.getOutputStream().write(new byte[] {5, 6, 7, 8});

      assertThat(second.get().getSamples()).isEqualTo(ByteBuffer.wrap(new byte[] {5, 6, 7, 8}));
    }
    // The failed attempt between the two cost half a second.
    assertThat(second.get().getFirstSample()).isGreaterThan(500_000);
    assertThat(second.get().getOriginTime()).isEqualTo(first.get().getOriginTime());
    assertThat(warnings).hasSize(2);
  }

  @Test
  void aServerThatFallsSilentIsLeft() throws Exception {
    source = source(Duration.ofSeconds(1));
    FutureTask<IqBlock> first = next();
    try (Socket client = server.accept()) {
      RtlTcpServer.greet(client, 3);
      client.getOutputStream().write(new byte[] {1, 2});

      assertThat(SampleSource.count(first.get())).isOne();
    }
    assertThat(warnings).singleElement().asString().contains("silent", "reconnecting");
  }

  @Test
  void closingEndsAWaitForTheServer() throws Exception {
    FutureTask<IqBlock> block = next();
    try (Socket client = server.accept()) {
      RtlTcpServer.greet(client, 3);
      source.close();

      assertThat(block.get()).isNull();
    }
    assertThat(warnings).isEmpty();
  }

  @Test
  void anotherServiceIsRefusedAndSentNothing() throws Exception {
    FutureTask<IqBlock> block = next();
    try (Socket client = server.accept()) {
      client.getOutputStream().write("220 welcome\n".getBytes(StandardCharsets.US_ASCII));

      assertThatThrownBy(block::get).cause().hasMessageContaining("is no rtl_tcp server");
      source.close();
      assertThat(client.getInputStream().read()).isEqualTo(-1);
    }
  }

  @Test
  void aServerThatNeverGreetsIsGivenUpOn() {
    source = source(Duration.ofMillis(100));

    assertThatThrownBy(() -> source.next(2))
        .isInstanceOf(CommandException.class)
        .hasMessageContainingAll("no samples come", "other clients");
  }

  @ParameterizedTest
  @CsvSource({
    "225000, true", "225001, false", "300000, false", "500000, true",
    "900000, true", "900001, false", "3200000, false", "3200001, true"
  })
  void aRateThatAnRtlSdrLacksIsDoubted(double rateHz, boolean doubted) {
    RtlTcp radio = RtlTcp.at("RTL_TCP://[::1]", rateHz, 868e6, null, null);

    assertThat(radio.address()).isEqualTo("[::1]:1234");
    assertThat(radio.doubt().isPresent()).isEqualTo(doubted);
  }
}
