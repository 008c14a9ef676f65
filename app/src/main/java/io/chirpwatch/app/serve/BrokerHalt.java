package io.chirpwatch.app.serve;

import io.chirpwatch.app.cli.CommandException;
import io.chirpwatch.app.cli.Errors;
import io.chirpwatch.app.cli.StandardStreams;
import org.apache.kafka.common.utils.Exit;
import org.jspecify.annotations.Nullable;

/**
 * Gives the embedded broker's last word. Kafka halts its process in silence when it cannot write.
 * The halt must stand, since an orderly shutdown would vouch for a torn log.
 */
final class BrokerHalt implements AutoCloseable {
  private final DataFolder data;

  BrokerHalt(DataFolder data) {
    this.data = data;
    Exit.setHaltProcedure(this::halt);
    Exit.setExitProcedure(this::halt);
  }

  /** Many threads may fail at once, and only the first speaks. */
  private synchronized void halt(int status, @Nullable String unused) {
    try {
      CommandException unknown =
          CommandException.failed(
              "Kafka cannot go on in " + data.kafka() + "; see " + data.log(), null);
      Errors.report(data.lackOfRoom().orElse(unknown), StandardStreams.err());
    } finally {
      Runtime.getRuntime().halt(Math.max(1, status));
    }
  }

  @Override
  public void close() {
    Exit.resetHaltProcedure();
    Exit.resetExitProcedure();
  }
}
