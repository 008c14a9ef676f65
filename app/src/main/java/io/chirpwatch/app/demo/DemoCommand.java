package io.chirpwatch.app.demo;

import io.chirpwatch.app.cli.Logs;
import io.chirpwatch.app.cli.Stop;
import io.chirpwatch.app.dashboard.Endpoint;
import io.chirpwatch.app.dashboard.EndpointMixin;
import io.chirpwatch.app.rules.SetupMixin;
import io.chirpwatch.app.serve.Server;
import io.chirpwatch.jobs.Setup;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalLong;
import java.util.concurrent.Callable;
import org.apache.flink.util.FileUtils;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** The {@code demo} command. */
@Command(
    name = "demo",
    description = "Watch a simulated city, in which a few devices have faults, until Ctrl-C.",
    sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli fills the fields.
public final class DemoCommand implements Callable<Integer> {
  private static final long IQ_BYTES_PER_PARTITION = 256L << 20;
  private static final int PARALLELISM = 2;

  @Spec private CommandSpec spec;
  @Mixin private final EndpointMixin web = new EndpointMixin(0);
  @Mixin private SetupMixin setupOptions;

  @Override
  public Integer call() throws Exception {
    PrintWriter err = spec.commandLine().getErr();
    Endpoint endpoint = web.endpoint();
    Setup setup = setupOptions.setup();
    try (Stop stop = Stop.onSignals()) {
      Path data = Files.createTempDirectory("chirpwatch-demo-");
      // A second Ctrl-C skips the finally block.
      Runtime.getRuntime().addShutdownHook(new Thread(() -> delete(data)));
      try {
        Crew crew = new Crew(stop);
        Server.run(
            new Server.Settings(
                data,
                endpoint,
                0,
                null,
                setup,
                PARALLELISM,
                OptionalLong.of(IQ_BYTES_PER_PARTITION),
                /* jsonTopics= */ false,
                /* saveOnStop= */ false),
            new Show(spec.commandLine().getOut(), err, stop, crew),
            stop);
        crew.rethrow();
      } finally {
        Logs.off();
        delete(data);
      }
    }
    return ExitCode.OK;
  }

  private static void delete(Path folder) {
    FileUtils.deleteDirectoryQuietly(folder.toFile());
  }
}
