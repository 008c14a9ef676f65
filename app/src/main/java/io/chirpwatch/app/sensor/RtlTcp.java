package io.chirpwatch.app.sensor;

import io.chirpwatch.app.cli.CommandException;
import io.chirpwatch.radio.capture.Hertz;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetSocketAddress;
import java.net.ProtocolException;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * An rtl_tcp server, and the settings to give it.
 *
 * <p>The server greets with 12 bytes: "RTL0", its tuner's type, and its number of gains. All that
 * follows is cu8 samples. A command is a byte and a big-endian 32-bit value, and gets no answer.
 *
 * @param gain null leaves the server's
 * @param ppm the crystal's error; null leaves the server's
 */
record RtlTcp(
    String host, int port, long rateHz, long centerHz, @Nullable Gain gain, @Nullable Integer ppm) {
  static final String SCHEME = "rtl_tcp";
  static final double DEFAULT_RATE_HZ = 2_048_000;

  private static final int DEFAULT_PORT = 1234;
  private static final long MAX_HZ = 0xffff_ffffL;
  private static final Pattern ADDRESS =
      Pattern.compile(
          SCHEME + "://(\\[[^]]+]|[^:/\\s]+)(?::(\\d{1,5}))?/?", Pattern.CASE_INSENSITIVE);

  private static final int GREETING_BYTES = 12;
  private static final String MAGIC = "RTL0";
  private static final int COMMAND_BYTES = 5;
  private static final byte SET_FREQUENCY = 1;
  private static final byte SET_SAMPLE_RATE = 2;
  private static final byte SET_MANUAL_GAIN = 3;
  private static final byte SET_GAIN_TENTHS_DB = 4;
  private static final byte SET_PPM = 5;

  /**
   * The tuner's gain.
   *
   * @param db null for automatic
   */
  record Gain(@Nullable Double db) {}

  /** Reads {@code rtl_tcp://HOST[:PORT]}. */
  static RtlTcp at(
      String address, double rateHz, double centerHz, @Nullable Gain gain, @Nullable Integer ppm) {
    Matcher parts = ADDRESS.matcher(address);
    int port = 0;
    if (parts.matches()) {
      port = parts.group(2) == null ? DEFAULT_PORT : Integer.parseInt(parts.group(2));
    }
    if (port < 1 || port > 0xffff) {
      throw CommandException.usage(
          "'%s' is not rtl_tcp://HOST:PORT, such as rtl_tcp://localhost:%d"
              .formatted(address, DEFAULT_PORT));
    }
    if (centerHz > MAX_HZ) {
      throw CommandException.usage(
          "rtl_tcp cannot tune to %s; give a --center under 4.29G"
              .formatted(Hertz.format(centerHz)));
    }
    return new RtlTcp(parts.group(1), port, Math.round(rateHz), Math.round(centerHz), gain, ppm);
  }

  String address() {
    return host + ":" + port;
  }

  /** A doubt and no refusal, because other radios' servers speak this protocol too. */
  Optional<String> doubt() {
    boolean possible =
        (rateHz > 225_000 && rateHz <= 300_000) || (rateHz > 900_000 && rateHz <= 3_200_000);
    return possible
        ? Optional.empty()
        : Optional.of(
            "an RTL-SDR cannot sample at %s, and would keep its former rate without a word;"
                    .formatted(Hertz.format((double) rateHz))
                + " it takes over 225k up to 300k, and over 900k up to 3.2M");
  }

  /**
   * Connects a socket and tunes the radio.
   *
   * @return the samples
   * @throws ProtocolException if what answers is no rtl_tcp server
   */
  @SuppressWarnings("AddressSelection") // The host is looked up anew at each attempt.
  InputStream open(Socket socket, int timeoutMs) throws IOException {
    socket.connect(new InetSocketAddress(host, port), timeoutMs);
    socket.setSoTimeout(timeoutMs);
    InputStream in = socket.getInputStream();
    byte[] greeting = in.readNBytes(GREETING_BYTES);
    if (greeting.length < GREETING_BYTES) {
      throw new EOFException("it hung up");
    }
    if (!new String(greeting, StandardCharsets.ISO_8859_1).startsWith(MAGIC)) {
      throw new ProtocolException("it does not greet with " + MAGIC);
    }
    socket.getOutputStream().write(commands());
    return in;
  }

  private byte[] commands() {
    ByteBuffer commands = ByteBuffer.allocate(5 * COMMAND_BYTES);
    if (ppm != null) {
      commands.put(SET_PPM).putInt(ppm);
    }
    commands.put(SET_SAMPLE_RATE).putInt((int) rateHz);
    commands.put(SET_FREQUENCY).putInt((int) centerHz);
    if (gain != null) {
      Double db = gain.db();
      commands.put(SET_MANUAL_GAIN).putInt(db == null ? 0 : 1);
      if (db != null) {
        commands.put(SET_GAIN_TENTHS_DB).putInt((int) Math.round(10 * db));
      }
    }
    return Arrays.copyOf(commands.array(), commands.position());
  }
}
