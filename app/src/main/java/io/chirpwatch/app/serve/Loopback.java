package io.chirpwatch.app.serve;

import io.chirpwatch.app.cli.CommandException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;

/** Ports on the loopback interface, the only one that {@code serve} listens on. */
final class Loopback {
  static final String HOST = "127.0.0.1";

  private Loopback() {}

  /** Checks the range of a port that the user gave with {@code option}. */
  static void check(int port, String option) {
    if (port < 0 || port > 0xffff) {
      throw CommandException.usage(
          option + " is " + port + "; give 1 to 65535, or 0 for any free port");
    }
  }

  @SuppressWarnings("AddressSelection") // The host is a literal address.
  static InetSocketAddress address(int port) {
    return new InetSocketAddress(HOST, port);
  }

  /** Checks that a port is free, or finds a free one for 0. */
  static int freePort(int port, String option) {
    try (ServerSocket socket = new ServerSocket()) {
      socket.bind(address(port));
      return socket.getLocalPort();
    } catch (IOException e) {
      throw unavailable(port, option, e);
    }
  }

  static CommandException unavailable(int port, String option, IOException cause) {
    return CommandException.failed(
        "cannot listen on port %d (%s); stop what holds it, or choose another with %s"
            .formatted(port, cause.getMessage(), option),
        cause);
  }
}
