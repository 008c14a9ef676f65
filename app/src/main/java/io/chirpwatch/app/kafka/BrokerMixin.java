package io.chirpwatch.app.kafka;

import picocli.CommandLine.Option;

/** The option that tells a client command where the broker is. */
public final class BrokerMixin {
  private static final String DEFAULT = "localhost:" + BrokerAddress.DEFAULT_PORT;

  @Option(
      names = "--kafka",
      paramLabel = "HOST:PORT",
      converter = BrokerAddress.Converter.class,
      description = "The Kafka broker. Default: " + DEFAULT + ".")
  private BrokerAddress address = new BrokerAddress(DEFAULT);

  /** The broker that the user named, or the default one. */
  public BrokerAddress address() {
    return address;
  }
}
