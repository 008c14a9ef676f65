package io.chirpwatch.app;

import io.chirpwatch.app.cli.Errors;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The {@code chirpwatch} command. */
@Command(
    name = "chirpwatch",
    description = "A LoRa spectrum monitor for whole cities.",
    synopsisSubcommandLabel = "COMMAND",
    footer = "%nExit status: 0 done, 1 failed, 2 wrong usage or unusable input.",
    subcommands = {
      CommandLine.HelpCommand.class,
    })
public final class Main {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  private Main() {}

  /** Runs a command and exits with its status. */
  public static void main(String[] args) {
    System.exit(run(writer(FileDescriptor.out), writer(FileDescriptor.err), args));
  }

  /** Runs a command, with results on {@code out} and all else on {@code err}. */
  public static int run(PrintWriter out, PrintWriter err, String... args) {
    CommandLine command =
        new CommandLine(new Main())
            .setOut(out)
            .setErr(err)
            .setExpandAtFiles(false)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setParameterExceptionHandler(Errors::wrongUsage)
            .setExecutionExceptionHandler((e, failed, parsed) -> Errors.report(e, err));
    try {
      if (args.length == 0) {
        command.usage(err);
        return CommandLine.ExitCode.USAGE;
      }
      return command.execute(args);
    } catch (OutOfMemoryError e) {
      return Errors.report(e, err);
    } finally {
      out.flush();
      err.flush();
    }
  }

  /** Bypasses {@link System#out}, which would hide a closed pipe from {@code checkError}. */
  private static PrintWriter writer(FileDescriptor descriptor) {
    return new PrintWriter(new FileOutputStream(descriptor), true, StandardCharsets.UTF_8);
  }
}
