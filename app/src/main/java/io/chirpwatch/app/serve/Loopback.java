package io.chirpwatch.app.serve;

import io.chirpwatch.app.cli.Ports;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;

/** Ports on the loopback interface, the only one that {@code serve}'s broker listens on. */
final class Loopback {
  static final String HOST = "127.0.0.1";

  private Loopback() {}

  @SuppressWarnings("AddressSelection") // The host is a literal address.
  private static InetSocketAddress address(int port) {
    return new InetSocketAddress(HOST, port);
  }

  /** Checks that a port is free, or finds a free one for 0. */
  static int freePort(int port, String option) {
    try (ServerSocket socket = new ServerSocket()) {
      socket.bind(address(port));
      return socket.getLocalPort();
    } catch (IOException e) {
      throw Ports.unavailable(port, option, e);
    }
  }
}
