package io.chirpwatch.app.cli;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ExitCode;

/** Ends a command with one line, which should name the cause and the fix. */
public final class CommandException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final int status;

  private CommandException(int status, String message, @Nullable Throwable cause) {
    super(message, cause);
    this.status = status;
  }

  /** Wrong usage or unusable input: exit status 2. */
  public static CommandException usage(String message) {
    return new CommandException(ExitCode.USAGE, message, null);
  }

  /** The work failed: exit status 1. The cause goes to the log. */
  public static CommandException failed(String message, @Nullable Throwable cause) {
    return new CommandException(ExitCode.SOFTWARE, message, cause);
  }

  int status() {
    return status;
  }
}
