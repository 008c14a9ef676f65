package io.chirpwatch.app.serve;

import io.chirpwatch.app.cli.CommandException;
import io.chirpwatch.app.cli.Ports;
import io.chirpwatch.app.cli.Stop;
import io.chirpwatch.app.cli.Terminal;
import io.chirpwatch.app.dashboard.Endpoint;
import io.chirpwatch.app.dashboard.EndpointMixin;
import io.chirpwatch.app.kafka.BrokerAddress;
import io.chirpwatch.app.kafka.BrokerMixin;
import io.chirpwatch.app.rules.SetupMixin;
import io.chirpwatch.jobs.Setup;
import java.nio.file.Path;
import java.util.OptionalLong;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The {@code serve} command. */
@Command(
    name = "serve",
    description = "Run the monitor, and a Kafka broker unless --kafka names one, until Ctrl-C.",
    sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
public final class ServeCommand implements Callable<Integer> {
  private static final int MIN_KEEP_MIB = 16;
  private static final int MAX_PARALLELISM = 64;

  @Spec private CommandSpec spec;

  @Option(
      names = "--data",
      paramLabel = "DIR",
      description =
          "Keep records, state and the log here, and resume from them. Default: ${DEFAULT-VALUE}.")
  private Path data = Path.of("chirpwatch-data");

  @Mixin private EndpointMixin web;

  @Option(
      names = "--kafka-port",
      paramLabel = "PORT",
      description = "The broker's port; 0 is any free one. Default: ${DEFAULT-VALUE}.")
  private int kafkaPort = Integer.parseInt(BrokerAddress.DEFAULT_PORT);

  @Mixin private BrokerMixin broker;

  @Option(
      names = "--keep",
      paramLabel = "MIB",
      description =
          "Samples to keep in each of the IQ topic's partitions, from now on. At first: 4096.")
  private @Nullable Integer keepMib;

  @Mixin private SetupMixin setupOptions;

  @Option(
      names = "--parallelism",
      paramLabel = "N",
      description = "Subtasks that share the sensors. Default: one a core, up to 8.")
  private int parallelism = Math.min(8, Runtime.getRuntime().availableProcessors());

  @Option(names = "--json-topics", description = "Also write the results to topics in JSON.")
  private boolean jsonTopics;

  @Override
  public Integer call() throws Exception {
    BrokerAddress outsideBroker = broker.named().orElse(null);
    checkOptions(outsideBroker != null);
    Endpoint endpoint = web.endpoint();
    Setup setup = setupOptions.setup();
    try (Stop stop = Stop.onSignals()) {
      Server.run(
          new Server.Settings(
              data,
              endpoint,
              kafkaPort,
              outsideBroker,
              setup,
              parallelism,
              keepMib == null ? OptionalLong.empty() : OptionalLong.of((long) keepMib << 20),
              jsonTopics,
              /* saveOnStop= */ true),
          new Announcer(),
          stop);
    }
    say("Stopped.");
    return ExitCode.OK;
  }

  /** Refuses wrong usage before anything is written. */
  private void checkOptions(boolean hasOutsideBroker) {
    if (broker.isGiven() && !hasOutsideBroker) {
      throw CommandException.usage(
          "--kafka-properties is for an outside broker; name that with --kafka");
    }
    if (hasOutsideBroker && spec.commandLine().getParseResult().hasMatchedOption("--kafka-port")) {
      throw CommandException.usage(
          "--kafka names an outside broker and --kafka-port runs one here; give only one of them");
    }
    Ports.check(kafkaPort, "--kafka-port");
    if (keepMib != null && keepMib < MIN_KEEP_MIB) {
      throw CommandException.usage(
          "--keep is " + keepMib + "; give " + MIN_KEEP_MIB + " MiB or more");
    }
    if (parallelism < 1 || parallelism > MAX_PARALLELISM) {
      throw CommandException.usage(
          "--parallelism is " + parallelism + "; give 1 to " + MAX_PARALLELISM);
    }
  }

  private void say(String line) {
    spec.commandLine().getErr().println(Terminal.text(line));
  }

  private final class Announcer implements Server.Listener {
    @Override
    public void started(Server.Ready ready) {
      say("Chirpwatch is running" + (ready.resumed() ? ", from where it left off." : "."));
      say("  Page    " + ready.dashboard());
      say("  Kafka   " + ready.broker().servers());
      say("  Health  " + ready.health());
      say("  Log     " + ready.log());
      say("Feed it with 'chirpwatch sensor', read it with 'chirpwatch tail', stop it with Ctrl-C.");
    }

    @Override
    public void stopping() {
      say("Saving the job's state...");
    }

    @Override
    public void warn(String message) {
      say("warning: " + message);
    }
  }
}
