package io.chirpwatch.app.serve;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Answers {@code GET /healthz}: 200 while the job runs, and otherwise 503. */
final class HealthServer implements AutoCloseable {
  private static final String PATH = "/healthz";

  private final HttpServer server;
  private final ExecutorService handlers = Executors.newCachedThreadPool();
  private volatile boolean healthy;

  HealthServer(int port) {
    try {
      server = HttpServer.create(Loopback.address(port), 0);
    } catch (IOException e) {
      throw Loopback.unavailable(port, "--port", e);
    }
    server.createContext("/", this::answer);
    server.setExecutor(handlers);
    server.start();
  }

  URI address() {
    return URI.create("http://" + Loopback.HOST + ":" + server.getAddress().getPort() + PATH);
  }

  void setHealthy(boolean healthy) {
    this.healthy = healthy;
  }

  private void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      if (!PATH.equals(exchange.getRequestURI().getPath())) {
        reply(exchange, 404, "not found; try " + PATH);
      } else if (!exchange.getRequestMethod().matches("GET|HEAD")) {
        exchange.getResponseHeaders().set("Allow", "GET, HEAD");
        reply(exchange, 405, "use GET");
      } else if (healthy) {
        reply(exchange, 200, "ok");
      } else {
        reply(exchange, 503, "the job is not running");
      }
    }
  }

  private static void reply(HttpExchange exchange, int status, String text) throws IOException {
    byte[] body = (text + "\n").getBytes(StandardCharsets.UTF_8);
    exchange.getResponseHeaders().set("Content-Type", "text/plain; charset=utf-8");
    if (exchange.getRequestMethod().equals("HEAD")) {
      exchange.sendResponseHeaders(status, -1);
    } else {
      exchange.sendResponseHeaders(status, body.length);
      exchange.getResponseBody().write(body);
    }
  }

  @Override
  public void close() {
    server.stop(0);
    handlers.shutdownNow();
  }
}
