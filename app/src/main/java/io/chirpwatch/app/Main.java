package io.chirpwatch.app;

import io.chirpwatch.app.bench.BenchCommand;
import io.chirpwatch.app.cli.Errors;
import io.chirpwatch.app.cli.StandardStreams;
import io.chirpwatch.app.dashboard.DashboardCommand;
import io.chirpwatch.app.demo.DemoCommand;
import io.chirpwatch.app.demo.SimulateCommand;
import io.chirpwatch.app.info.InfoCommand;
import io.chirpwatch.app.kafka.CreateTopicsCommand;
import io.chirpwatch.app.replay.ReplayCommand;
import io.chirpwatch.app.rules.RulesCommand;
import io.chirpwatch.app.sensor.SensorCommand;
import io.chirpwatch.app.serve.ServeCommand;
import io.chirpwatch.app.synth.SynthCommand;
import io.chirpwatch.app.tail.TailCommand;
import io.chirpwatch.app.theory.TheoryCommand;
import java.io.PrintWriter;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

/** The {@code chirpwatch} command. */
@Command(
    name = "chirpwatch",
    description = "A LoRa spectrum monitor for whole cities.",
    synopsisSubcommandLabel = "COMMAND",
    footer = "%nExits with 0 on success, 1 on failure, and 2 for bad arguments or input.")
public final class Main {
  private static final List<Class<?>> COMMANDS =
      List.of(
          DemoCommand.class,
          ReplayCommand.class,
          InfoCommand.class,
          SynthCommand.class,
          ServeCommand.class,
          DashboardCommand.class,
          SensorCommand.class,
          SimulateCommand.class,
          TailCommand.class,
          RulesCommand.class,
          CreateTopicsCommand.class,
          TheoryCommand.class,
          BenchCommand.class);

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  private Main() {}

  /** Runs a command and exits with its status. */
  public static void main(String[] args) {
    PrintWriter out = StandardStreams.out();
    PrintWriter err = StandardStreams.err();
    int status = run(out, err, args);
    if (status == CommandLine.ExitCode.OK && out.checkError() && StandardStreams.outIsFile()) {
      Errors.print(err, "cannot write to standard output, which is cut short; is its disk full?");
      status = CommandLine.ExitCode.SOFTWARE;
    }
    System.exit(status);
  }

  /** Runs a command, with results on {@code out} and all else on {@code err}. */
  public static int run(PrintWriter out, PrintWriter err, String... args) {
    CommandLine command =
        commandLine(args)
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

  /** Reflecting on every command's options is slow, so only the one that is named is set up. */
  static CommandLine commandLine(String... args) {
    List<Class<?>> named =
        COMMANDS.stream()
            .filter(
                type -> args.length > 0 && type.getAnnotation(Command.class).name().equals(args[0]))
            .toList();
    CommandLine main = new CommandLine(new Main());
    (named.isEmpty() ? COMMANDS : named).forEach(main::addSubcommand);
    return main;
  }
}
