package io.chirpwatch.app;

import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;

/** The server's side of rtl_tcp, on loopback, for a test to play step by step. */
public final class RtlTcpServer implements AutoCloseable {
  /** "RTL0", an R820T tuner, and its 29 gains. */
  private static final byte[] GREETING = HexFormat.of().parseHex("52544c30000000050000001d");

  private static final int PATIENCE_MS = 120_000;

  private final ServerSocket listener = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"));

  public RtlTcpServer() throws IOException {
    listener.setSoTimeout(PATIENCE_MS);
  }

  public String address() {
    return "rtl_tcp://127.0.0.1:" + listener.getLocalPort();
  }

  /** The next client, not yet greeted. */
  public Socket accept() throws IOException {
    Socket client = listener.accept();
    client.setSoTimeout(PATIENCE_MS);
    return client;
  }

  /** Greets a client, and returns its first commands, each as "code=value". */
  public static List<String> greet(Socket client, int commands) throws IOException {
    client.getOutputStream().write(GREETING);
    DataInputStream in = new DataInputStream(client.getInputStream());
    List<String> heard = new ArrayList<>();
    while (heard.size() < commands) {
      heard.add(in.readUnsignedByte() + "=" + in.readInt());
    }
    return heard;
  }

  @Override
  public void close() throws IOException {
    listener.close();
  }
}
