package io.chirpwatch.app.demo;

import io.chirpwatch.app.cli.Stop;
import io.chirpwatch.app.kafka.BrokerAddress;
import io.chirpwatch.app.kafka.BrokerMixin;
import io.chirpwatch.app.kafka.TopicAdmin;
import io.chirpwatch.schemas.Topics;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** The {@code simulate} command. */
@Command(
    name = "simulate",
    description = "Feed a broker from the demo's simulated sensors, until Ctrl-C.",
    sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
public final class SimulateCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private BrokerMixin brokerOptions;

  @Override
  public Integer call() throws Exception {
    BrokerAddress broker = brokerOptions.address();
    TopicAdmin.require(broker, Topics.IQ);
    try (Stop stop = Stop.onSignals()) {
      Crew crew = new Crew(stop);
      crew.feed(broker);
      spec.commandLine().getErr().println(Crew.cast() + "Ctrl-C stops them.");
      crew.join();
      crew.rethrow();
    }
    return ExitCode.OK;
  }
}
