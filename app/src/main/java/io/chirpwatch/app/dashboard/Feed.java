package io.chirpwatch.app.dashboard;

import io.chirpwatch.app.cli.Errors;
import io.chirpwatch.app.kafka.BrokerAddress;
import io.chirpwatch.schemas.Topics;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Keeps a store filled, on a thread of its own, whatever the broker does. A consumer cannot tell a
 * quiet topic from a lost broker, nor a topic from a new one of the same name, so this asks.
 */
final class Feed implements AutoCloseable {
  private static final List<String> NEEDED = List.of(Topics.SPECTRA, Topics.FRAMES, Topics.ALERTS);
  private static final Duration CHECK_INTERVAL = Duration.ofSeconds(3);
  private static final int CHECK_LIMIT_MS = 5000;
  private static final Duration RETRY = Duration.ofSeconds(1);

  /** How it fares, in the API's words. */
  record Condition(String state, @Nullable String problem) {
    static final Condition CATCHING_UP = new Condition("catching-up", null);
    static final Condition LIVE = new Condition("live", null);
  }

  /** The partitions to read, each with its topic's id. */
  private record Layout(Map<TopicPartition, Uuid> partitions) {}

  /** Why the topics cannot be read now. */
  private static final class Unavailable extends Exception {
    private static final long serialVersionUID = 1;

    Unavailable(String problem) {
      super(problem);
    }
  }

  private final Supplier<Store> stores;
  private final Consumer<Condition> changes;
  private volatile Store store;
  private volatile Condition condition = new Condition("starting", "Kafka is starting.");
  private volatile boolean closed;
  private @Nullable Thread thread;

  // These belong to the thread.
  private @Nullable Admin admin;
  private @Nullable Layout layout;
  private @Nullable Follower follower;

  /**
   * Holds an empty store until it is started.
   *
   * @param stores makes another whenever the topics turn out to be other ones
   */
  Feed(Supplier<Store> stores, Consumer<Condition> changes) {
    this.stores = stores;
    this.changes = changes;
    store = stores.get();
  }

  void start(BrokerAddress broker) {
    condition = new Condition("starting", "Connecting to Kafka at " + broker.servers() + ".");
    thread = new Thread(() -> run(broker), "dashboard-feed");
    thread.setDaemon(true);
    thread.start();
  }

  Store store() {
    return store;
  }

  Condition condition() {
    return condition;
  }

  private void run(BrokerAddress broker) {
    try {
      while (!closed) {
        try {
          follow(broker);
        } catch (Unavailable e) {
          fail(String.valueOf(e.getMessage()));
        } catch (OutOfMemoryError e) {
          // Records that were fetched may not have reached the store, so it is made anew.
          layout = null;
          fail("The dashboard ran " + Errors.rootCause(e));
        } catch (RuntimeException e) {
          fail("Cannot read Kafka at %s: %s".formatted(broker.servers(), Errors.rootCause(e)));
        }
      }
    } catch (InterruptedException e) {
      LoggerFactory.getLogger(Feed.class).debug("Closed", e);
    } finally {
      Thread.interrupted(); // Or the clients would refuse to close.
      if (follower != null) {
        follower.close();
      }
      closeAdmin();
    }
  }

  private void closeAdmin() {
    if (admin != null) {
      admin.close(Duration.ZERO);
      admin = null;
    }
  }

  /** Checks the topics, then reads them until the next check is due. */
  private void follow(BrokerAddress broker) throws Unavailable, InterruptedException {
    Layout found = describe(broker);
    if (follower == null || !found.equals(layout)) {
      if (follower != null) {
        follower.close();
        follower = null;
        store = stores.get();
      }
      follower = new Follower(broker, found.partitions.keySet(), store);
      layout = found;
    }
    long due = System.nanoTime() + CHECK_INTERVAL.toNanos();
    while (!closed && System.nanoTime() - due < 0) {
      follower.poll();
      report(follower.isCatchingUp() ? Condition.CATCHING_UP : Condition.LIVE);
    }
  }

  private Layout describe(BrokerAddress broker) throws Unavailable, InterruptedException {
    if (admin == null) {
      admin = Admin.create(broker.clientSettings());
    }
    List<String> topics = new ArrayList<>(NEEDED);
    topics.add(Topics.RULES);
    Map<String, KafkaFuture<TopicDescription>> answers =
        admin
            .describeTopics(topics, new DescribeTopicsOptions().timeoutMs(CHECK_LIMIT_MS))
            .topicNameValues();
    Map<TopicPartition, Uuid> partitions = new HashMap<>();
    for (String name : topics) {
      try {
        TopicDescription topic = Objects.requireNonNull(answers.get(name)).get();
        topic
            .partitions()
            .forEach(
                each ->
                    partitions.put(new TopicPartition(name, each.partition()), topic.topicId()));
      } catch (ExecutionException e) {
        boolean missing = e.getCause() instanceof UnknownTopicOrPartitionException;
        if (!missing || NEEDED.contains(name)) {
          throw new Unavailable(explain(broker, name, e));
        }
      }
    }
    return new Layout(partitions);
  }

  private static String explain(BrokerAddress broker, String topic, ExecutionException failure) {
    if (failure.getCause() instanceof UnknownTopicOrPartitionException) {
      return "The broker at %s has no topic %s yet.".formatted(broker.servers(), topic);
    }
    return failure.getCause() instanceof TimeoutException
        ? "No Kafka broker answers at %s.".formatted(broker.servers())
        : "Cannot read %s at %s: %s".formatted(topic, broker.servers(), Errors.rootCause(failure));
  }

  private void fail(String problem) throws InterruptedException {
    if (!closed) {
      // The next one looks the broker's name up again, and has a thread even if this one's died.
      closeAdmin();
      report(new Condition(layout == null ? "starting" : "disconnected", problem));
      Thread.sleep(RETRY.toMillis());
    }
  }

  private void report(Condition now) {
    if (!now.equals(condition)) {
      condition = now;
      changes.accept(now);
    }
  }

  @Override
  public void close() {
    closed = true;
    if (thread != null) {
      thread.interrupt();
      try {
        thread.join(CHECK_LIMIT_MS);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
