package io.chirpwatch.app.dashboard;

import io.chirpwatch.app.cli.CommandException;
import io.chirpwatch.radio.text.EditedText;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say where a dashboard listens, and who may read it. */
public final class EndpointMixin {
  static final String VARIABLE = "CHIRPWATCH_TOKEN";

  private static final int USUAL_PORT = 8080;
  private static final int MAX_FILE_BYTES = 8192;

  @Option(
      names = "--port",
      paramLabel = "PORT",
      description = "The dashboard's port; 0 is any free one. Default: ${DEFAULT-VALUE}.")
  private int port;

  @Option(
      names = "--bind",
      paramLabel = "ADDRESS",
      description = "Its address. Any but loopback needs a token. Default: ${DEFAULT-VALUE}.")
  private String bind = Endpoint.LOOPBACK;

  @Option(
      names = "--token-file",
      paramLabel = "FILE",
      description =
          "Holds the token that its readers must give. Default: " + VARIABLE + ", if set.")
  private @Nullable Path tokenFile;

  /** Options whose port is the usual one. */
  public EndpointMixin() {
    this(USUAL_PORT);
  }

  /** Options with another default port. */
  public EndpointMixin(int port) {
    this.port = port;
  }

  /**
   * What the options ask for.
   *
   * @throws CommandException if they are wrong, or would open the dashboard to all
   */
  public Endpoint endpoint() {
    try {
      return new Endpoint(InetAddress.getAllByName(bind)[0], port, token());
    } catch (UnknownHostException e) {
      throw CommandException.usage(
          "--bind is '" + bind + "'; give an address of this machine, or 0.0.0.0 for all");
    }
  }

  private @Nullable Token token() {
    if (tokenFile != null) {
      return checked(read(tokenFile), tokenFile.toString());
    }
    String variable = System.getenv(VARIABLE);
    return variable == null || variable.isEmpty() ? null : checked(variable, VARIABLE);
  }

  private static String read(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return EditedText.decode(in.readNBytes(MAX_FILE_BYTES));
    } catch (IOException e) {
      throw CommandException.usage(
          file + (Files.exists(file) ? ": cannot read a token from it" : ": no such file"));
    }
  }

  /** A header carries nothing but ASCII, and a short token can be guessed. */
  private static Token checked(String text, String source) {
    String secret = text.strip();
    if (!secret.matches("[!-~]{16,512}")) {
      throw CommandException.usage(
          source
              + ": a token is 16 to 512 ASCII characters, with no space or line break;"
              + " 'openssl rand -hex 16' makes one");
    }
    return new Token(secret);
  }
}
