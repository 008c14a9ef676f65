package io.chirpwatch.app.dashboard;

import io.chirpwatch.app.cli.CommandException;
import io.chirpwatch.app.cli.Ports;
import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.net.StandardSocketOptions;
import java.net.URI;
import java.nio.channels.ServerSocketChannel;
import org.jspecify.annotations.Nullable;

/** Where a dashboard listens, and the token that it asks for. Only loopback may do without one. */
public final class Endpoint {
  static final String LOOPBACK = "127.0.0.1";

  private static final int BACKLOG = 256;

  private final InetAddress address;
  private final int port;
  private final @Nullable Token token;

  Endpoint(InetAddress address, int port, @Nullable Token token) {
    Ports.check(port, "--port");
    if (token == null && !address.isLoopbackAddress()) {
      throw CommandException.usage(
          "--bind %s would let other machines in; give a token, in --token-file or %s"
              .formatted(address.getHostAddress(), EndpointMixin.VARIABLE));
    }
    this.address = address;
    this.port = port;
    this.token = token;
  }

  /** This port of the loopback interface, or for 0 any free one, with no token. */
  @SuppressWarnings("AddressSelection") // The host is a literal address.
  public static Endpoint loopback(int port) {
    return new Endpoint(new InetSocketAddress(LOOPBACK, 0).getAddress(), port, null);
  }

  @Nullable Token token() {
    return token;
  }

  /** Takes the port. */
  ServerSocketChannel bind() throws IOException {
    ServerSocketChannel channel = ServerSocketChannel.open();
    try {
      channel.setOption(StandardSocketOptions.SO_REUSEADDR, true);
      return channel.bind(new InetSocketAddress(address, port), BACKLOG);
    } catch (IOException e) {
      channel.close();
      throw isHere()
          ? Ports.unavailable(port, "--port", e)
          : CommandException.usage(
              "--bind " + address.getHostAddress() + " is no address of this machine");
    }
  }

  private boolean isHere() throws SocketException {
    return address.isLoopbackAddress()
        || address.isAnyLocalAddress()
        || NetworkInterface.getByInetAddress(address) != null;
  }

  /** Where a browser on this machine finds it. */
  URI uri(int boundPort) {
    String host = address.isAnyLocalAddress() ? LOOPBACK : address.getHostAddress();
    boolean bracketed = address instanceof Inet6Address && !address.isAnyLocalAddress();
    return URI.create("http://" + (bracketed ? "[" + host + "]" : host) + ":" + boundPort + "/");
  }
}
