package io.chirpwatch.app.kafka;

import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.common.requests.AbstractRequest;
import org.apache.kafka.common.requests.ApiVersionsRequest;
import org.apache.kafka.common.requests.MetadataRequest;
import org.apache.kafka.common.requests.RequestHeader;
import org.apache.kafka.common.utils.Utils;

/**
 * Finds out what a broker demands of a client that comes in plain text. Kafka's own client only
 * tries again until its time is up, and takes a TLS alert for the length of a 352 MB answer.
 */
final class Demands {
  private static final int PATIENCE_MS = 2000;
  private static final int TLS_ALERT = 0x1503;
  private static final short METADATA_VERSION = 4;

  private Demands() {}

  /** {@code TLS} or {@code SASL}; empty if the broker demands neither, or does not answer. */
  static Optional<String> of(String server) {
    try (Socket socket = new Socket(Proxy.NO_PROXY)) {
      socket.connect(
          new InetSocketAddress(Utils.getHost(server), Utils.getPort(server)), PATIENCE_MS);
      socket.setSoTimeout(PATIENCE_MS);
      DataInputStream in = new DataInputStream(socket.getInputStream());
      send(new ApiVersionsRequest.Builder().build((short) 0), socket);
      int length = in.readInt();
      if (length >>> 16 == TLS_ALERT) {
        return Optional.of("TLS");
      }
      in.skipNBytes(length);
      // A broker tells its versions to anyone, but hangs up on a stranger who asks for more.
      send(new MetadataRequest.Builder(List.of(), false).build(METADATA_VERSION), socket);
      return in.read() < 0 ? Optional.of("SASL") : Optional.empty();
    } catch (IOException | IllegalArgumentException noAnswer) {
      return Optional.empty();
    }
  }

  private static void send(AbstractRequest request, Socket socket) throws IOException {
    ByteBuffer body =
        request.serializeWithHeader(
            new RequestHeader(request.apiKey(), request.version(), "chirpwatch", 0));
    int length = body.remaining();
    socket
        .getOutputStream()
        .write(ByteBuffer.allocate(4 + length).putInt(length).put(body).array());
  }
}
