package io.chirpwatch.app.synth;

import io.chirpwatch.app.cli.CommandException;
import io.chirpwatch.app.cli.Errors;
import io.chirpwatch.app.cli.HertzConverter;
import io.chirpwatch.app.cli.Terminal;
import io.chirpwatch.app.sim.SimulatedRadio;
import io.chirpwatch.radio.capture.Captures;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The {@code synth} command. */
@Command(
    name = "synth",
    description = "Write a simulated town's traffic as a SigMF capture, to try 'replay' on.",
    sortOptions = false)
@SuppressWarnings("NullAway.Init") // picocli fills the field.
public final class SynthCommand implements Callable<Integer> {
  private static final double LEAST_SECONDS = 0.001;
  private static final double MOST_SECONDS = 3600;

  /** Above this the 16-bit radio would clip, at the usual rate. */
  private static final double MOST_SNR_DB = 55;

  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "NAME",
      arity = "0..1",
      description = "Write NAME.sigmf-meta and NAME.sigmf-data. Default: ${DEFAULT-VALUE}.")
  private String name = "town";

  @Option(
      names = "--seconds",
      paramLabel = "S",
      description = "The length; a sample takes 4 bytes. Default: ${DEFAULT-VALUE}.")
  private double seconds = 10;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Picks the devices, payloads and noise. Default: ${DEFAULT-VALUE}.")
  private long seed = 1;

  @Option(
      names = "--snr",
      paramLabel = "DB",
      description = "Devices are heard within 4 dB of this. Default: ${DEFAULT-VALUE}.")
  private double snrDb = 48;

  @Option(
      names = "--rate",
      paramLabel = "HZ",
      converter = HertzConverter.class,
      description = "The sample rate. Default: 1M.")
  private double rateHz = SimulatedRadio.RATE_HZ;

  @Option(
      names = "--center",
      paramLabel = "HZ",
      converter = HertzConverter.class,
      description = "The town sends at 868.1M, 868.3M and 868.5M. Default: 868.2M.")
  private double centerHz = SimulatedRadio.CENTER_HZ;

  @Override
  public Integer call() {
    if (!(seconds >= LEAST_SECONDS && seconds <= MOST_SECONDS)) {
      throw CommandException.usage("--seconds is " + seconds + "; give 0.001 to 3600");
    } else if (!(Math.abs(snrDb) <= MOST_SNR_DB)) {
      throw CommandException.usage("--snr is " + snrDb + "; give -55 to 55 dB");
    }
    try {
      Captures.checkTuning(rateHz, centerHz);
    } catch (IllegalArgumentException e) {
      throw CommandException.usage(String.valueOf(e.getMessage()));
    }
    String base = name.replaceFirst("(?i)\\.sigmf(-meta|-data)?$", "");
    if (base.isEmpty() || base.endsWith("/")) {
      throw CommandException.usage("'" + name + "' names no file; give one, such as town");
    }
    Recording recording = new Recording(seed, seconds, snrDb, rateHz, centerHz);
    SigMfPair files = new SigMfPair(Path.of(base + ".sigmf-meta"), Path.of(base + ".sigmf-data"));
    try {
      files.write(recording);
    } catch (IOException e) {
      throw CommandException.failed(
          "cannot write " + files.data() + " (" + Errors.rootCause(e) + "); give another name", e);
    }
    PrintWriter out = spec.commandLine().getOut();
    out.println(
        Terminal.text(
            String.format(
                Locale.ROOT,
                "Wrote %s: %.1f s, %d frames. Try:",
                files.meta(),
                seconds,
                recording.uplinks().size())));
    out.println(Terminal.text("  chirpwatch replay " + word(files.meta()) + " --out results"));
    return ExitCode.OK;
  }

  /** A path as one word of a shell command. */
  private static String word(Path path) {
    String text = (path.toString().startsWith("-") ? "./" : "") + path;
    return text.matches("[\\w./-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
  }
}
