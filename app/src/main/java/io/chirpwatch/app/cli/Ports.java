package io.chirpwatch.app.cli;

import java.io.IOException;

/** What can be wrong with a port that the user gave with some option. */
public final class Ports {
  private Ports() {}

  /** Checks its range. */
  public static void check(int port, String option) {
    if (port < 0 || port > 0xffff) {
      throw CommandException.usage(
          option + " is " + port + "; give 1 to 65535, or 0 for any free port");
    }
  }

  /** The error for one that cannot be had. */
  public static CommandException unavailable(int port, String option, IOException cause) {
    return CommandException.failed(
        "cannot listen on port %d (%s); stop what holds it, or choose another with %s"
            .formatted(port, cause.getMessage(), option),
        cause);
  }
}
