package io.chirpwatch.app.dashboard;

import io.chirpwatch.app.cli.Stop;
import io.chirpwatch.app.cli.Terminal;
import io.chirpwatch.app.kafka.BrokerAddress;
import io.chirpwatch.app.kafka.BrokerMixin;
import io.chirpwatch.app.kafka.TopicAdmin;
import io.chirpwatch.app.rules.SetupMixin;
import io.chirpwatch.jobs.Setup;
import java.io.IOException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** The {@code dashboard} command. */
@Command(
    name = "dashboard",
    description = "Serve the dashboard of a monitor that runs elsewhere, until Ctrl-C.",
    sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
public final class DashboardCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private BrokerMixin brokerOptions;
  @Mixin private EndpointMixin endpointOptions;
  @Mixin private SetupMixin setupOptions;

  @Override
  public Integer call() throws IOException, InterruptedException {
    Endpoint endpoint = endpointOptions.endpoint();
    BrokerAddress broker = brokerOptions.address();
    Setup setup = setupOptions.setup();
    TopicAdmin.refuseWrongCredentials(broker);
    try (Stop stop = Stop.onSignals();
        Dashboard dashboard =
            new Dashboard(endpoint, new Feed(() -> new Store(setup), this::tell), null)) {
      say("  Dashboard  " + dashboard.address());
      say("  Kafka      " + broker.servers());
      say("Stop it with Ctrl-C.");
      dashboard.follow(broker);
      stop.await();
    }
    return ExitCode.OK;
  }

  private void tell(Feed.Condition condition) {
    if (condition.problem() != null) {
      say("warning: " + condition.problem() + " Still trying.");
    } else if (condition.equals(Feed.Condition.LIVE)) {
      say("Up to date with the topics.");
    }
  }

  private void say(String line) {
    spec.commandLine().getErr().println(Terminal.text(line));
  }
}
