package io.chirpwatch.app.kafka;

import io.chirpwatch.app.cli.Terminal;
import java.util.OptionalLong;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Prepares a broker for a job on a Flink cluster, as {@code serve} does for its own. */
@Command(
    name = "create-topics",
    description = "Create the topics that a broker lacks, for a job on a Flink cluster.")
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
public final class CreateTopicsCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;
  @Mixin private BrokerMixin broker;

  @Option(names = "--json-topics", description = "Also create those for results in JSON.")
  private boolean jsonTopics;

  @Override
  public Integer call() throws InterruptedException {
    BrokerAddress address = broker.address();
    try (TopicAdmin topics = new TopicAdmin(address)) {
      topics.createMissing(OptionalLong.empty());
      if (jsonTopics) {
        topics.createMissingJson();
      }
    }
    spec.commandLine().getErr().println(Terminal.text(address.servers() + " has every topic."));
    return ExitCode.OK;
  }
}
