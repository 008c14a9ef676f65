package io.chirpwatch.app.cli;

import io.chirpwatch.radio.capture.CaptureException;
import java.io.PrintWriter;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns whatever stopped a command into one line and an exit status. */
public final class Errors {
  private Errors() {}

  /** Reports arguments that could not be parsed. */
  public static int wrongUsage(ParameterException error, String[] args) {
    String command = error.getCommandLine().getCommandSpec().qualifiedName();
    String cause = String.valueOf(error.getMessage());
    String fix = "see '" + command + " --help'";
    if (error instanceof UnmatchedArgumentException unmatched) {
      if (!unmatched.isUnknownOption() && !error.getCommandLine().getSubcommands().isEmpty()) {
        cause = "unknown command '" + unmatched.getUnmatched().get(0) + "'";
      }
      List<String> near = unmatched.getSuggestions();
      fix = near.isEmpty() ? fix : "try " + near.get(0) + ", or " + fix;
    }
    print(error.getCommandLine().getErr(), cause + "; " + fix);
    return ExitCode.USAGE;
  }

  /** Reports a command's failure. The stack trace goes to the log, if there is one. */
  public static int report(Throwable error, PrintWriter err) {
    Logs.file().ifPresent(file -> LoggerFactory.getLogger(Errors.class).error("Failed", error));
    if (error instanceof CommandException known) {
      print(err, String.valueOf(known.getMessage()));
      return known.status();
    }
    if (error instanceof CaptureException) {
      print(err, String.valueOf(error.getMessage()));
      return ExitCode.USAGE;
    }
    print(err, rootCause(error) + Logs.file().map(file -> "; see " + file).orElse(""));
    return ExitCode.SOFTWARE;
  }

  /** The innermost cause, in words. */
  public static String rootCause(Throwable error) {
    Throwable root = error;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    if (root instanceof OutOfMemoryError) {
      return "out of memory; allow more, such as with JAVA_OPTS=-Xmx4g";
    } else if (root instanceof AccessDeniedException) {
      return root.getMessage() + ": permission denied";
    } else if (root instanceof NoSuchFileException) {
      return root.getMessage() + ": no such file or folder";
    } else if (root instanceof FileAlreadyExistsException) {
      return root.getMessage() + ": a file is in the way";
    }
    return root.getMessage() == null ? root.toString() : root.getMessage();
  }

  /** Prints one line under the program's name. */
  public static void print(PrintWriter err, String message) {
    err.println("chirpwatch: " + Terminal.text(message));
    err.flush();
  }
}
