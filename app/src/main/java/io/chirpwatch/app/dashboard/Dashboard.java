package io.chirpwatch.app.dashboard;

import com.fasterxml.jackson.core.JacksonException;
import io.chirpwatch.app.cli.Errors;
import io.chirpwatch.app.kafka.BrokerAddress;
import io.chirpwatch.jobs.Setup;
import io.javalin.Javalin;
import io.javalin.compression.CompressionStrategy;
import io.javalin.config.JavalinConfig;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import io.javalin.http.HttpResponseException;
import io.javalin.http.HttpStatus;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.channels.ServerSocketChannel;
import java.time.Duration;
import java.util.function.BiConsumer;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The web server: the dashboard's page, its API, the metrics and the health check. */
public final class Dashboard implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Dashboard.class);
  private static final String HEALTH = "/healthz";

  /** A browser that stops reading keeps up to six threads, and only until it times out. */
  private static final int MAX_THREADS = 250;

  private static final int MIN_THREADS = 4;
  private static final Duration STALLED = Duration.ofSeconds(30);

  private final Feed feed;
  private final Javalin server;
  private final URI address;

  /** Null if there is no job in this process. */
  private volatile @Nullable Boolean jobRunning;

  /** Starts to serve beside a job that does not run yet. It is empty until it has a broker. */
  public static Dashboard besideJob(Endpoint endpoint, Setup setup) throws IOException {
    Feed feed = new Feed(() -> new Store(setup), condition -> LOG.info("{}", condition));
    return new Dashboard(endpoint, feed, false);
  }

  Dashboard(Endpoint endpoint, Feed feed, @Nullable Boolean jobRunning) throws IOException {
    this.feed = feed;
    this.jobRunning = jobRunning;
    ServerSocketChannel channel = endpoint.bind();
    try {
      address = endpoint.uri(channel.socket().getLocalPort());
      server =
          Javalin.start(
              config -> {
                configure(config, channel);
                route(config.routes, new Guard(endpoint.token()));
              });
    } catch (RuntimeException e) {
      channel.close();
      throw e;
    }
  }

  private static void configure(JavalinConfig config, ServerSocketChannel channel) {
    config.startup.showJavalinBanner = false;
    config.startup.showOldJavalinVersionWarning = false;
    config.startup.startupWatcherEnabled = false;
    config.http.prefer405over404 = true;
    // The job needs the cores more than a local browser needs the bandwidth.
    config.http.compressionStrategy = CompressionStrategy.NONE;
    QueuedThreadPool threads = new QueuedThreadPool(MAX_THREADS, MIN_THREADS);
    threads.setName("dashboard");
    threads.setDaemon(true);
    threads.setStopTimeout(Duration.ofSeconds(1).toMillis());
    config.jetty.threadPool = threads;
    config.jetty.addConnector((jetty, http) -> connector(jetty, http, channel));
  }

  private static ServerConnector connector(
      Server jetty, HttpConfiguration http, ServerSocketChannel channel) {
    ServerConnector connector = new ServerConnector(jetty, 1, 1, new HttpConnectionFactory(http));
    connector.setIdleTimeout(STALLED.toMillis());
    try {
      connector.open(channel);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return connector;
  }

  private void route(RoutesConfig routes, Guard guard) {
    // Javalin would answer 200 to any HEAD by itself.
    BiConsumer<String, Handler> open =
        (path, handler) -> routes.get(path, handler).head(path, handler);
    BiConsumer<String, Handler> guarded = (path, handler) -> open.accept(path, guard.data(handler));
    routes.before(Guard::protect);
    open.accept(HEALTH, this::health);
    open.accept(Pages.FILES + "*", Pages::file);
    for (String view : Pages.views()) {
      open.accept(view, guard.page(Pages::page));
      routes.post(view, guard::signIn);
    }
    Api.addTo(guarded, feed::store, this::status);
    guarded.accept("/api/frames.csv", context -> new Downloads(feed.store(), context).csv());
    guarded.accept("/api/frames.pcap", context -> new Downloads(feed.store(), context).pcap());
    guarded.accept(
        "/metrics",
        context ->
            context.contentType(Metrics.CONTENT_TYPE).result(Metrics.of(feed.store(), status())));
    routes.exception(
        Refusal.class, (e, context) -> refuse(context, e.status(), String.valueOf(e.getMessage())));
    routes.exception(HttpResponseException.class, Dashboard::unrouted);
    routes.exception(IOException.class, (e, context) -> LOG.debug("A reader left", e));
    routes.exception(JacksonException.class, Dashboard::failed);
    routes.exception(Exception.class, Dashboard::failed);
  }

  private void health(Context context) {
    boolean healthy = !Boolean.FALSE.equals(jobRunning);
    context.status(healthy ? HttpStatus.OK : HttpStatus.SERVICE_UNAVAILABLE);
    context.contentType("text/plain; charset=utf-8");
    context.result(healthy ? "ok\n" : "the job is not running\n");
  }

  private Answers.Status status() {
    Feed.Condition condition = feed.condition();
    Store store = feed.store();
    return new Answers.Status(
        condition.state(), condition.problem(), jobRunning, store.now(), store.holdings());
  }

  private static void unrouted(HttpResponseException error, Context context) {
    HttpStatus status = HttpStatus.forStatus(error.getStatus());
    if (status == HttpStatus.METHOD_NOT_ALLOWED) {
      context.header("Allow", "GET, HEAD");
      refuse(context, status, "use GET");
    } else {
      refuse(
          context, status, status == HttpStatus.NOT_FOUND ? "no such route" : status.getMessage());
    }
  }

  private static void failed(Exception error, Context context) {
    LOG.error("Cannot answer {}", context.path(), error);
    refuse(context, HttpStatus.INTERNAL_SERVER_ERROR, Errors.rootCause(error));
  }

  private static void refuse(Context context, HttpStatus status, String message) {
    try {
      Json.send(context.status(status), new Answers.Failure(message));
    } catch (IOException e) {
      LOG.debug("A reader left", e);
    }
  }

  /** The page's address. */
  public URI address() {
    return address;
  }

  /** The health check's address. */
  public URI health() {
    return address.resolve(HEALTH);
  }

  /** Starts to read a broker's topics. */
  public void follow(BrokerAddress broker) {
    feed.start(broker);
  }

  /** Says what the health check should. */
  public void setHealthy(boolean jobRunning) {
    this.jobRunning = jobRunning;
  }

  @Override
  public void close() {
    feed.close();
    server.stop();
  }
}
