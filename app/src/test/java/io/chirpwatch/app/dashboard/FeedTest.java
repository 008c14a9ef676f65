package io.chirpwatch.app.dashboard;

import static io.chirpwatch.app.dashboard.Records.NOON;
import static io.chirpwatch.app.dashboard.Records.alert;
import static io.chirpwatch.app.dashboard.Records.frame;
import static io.chirpwatch.app.dashboard.Records.mask;
import static io.chirpwatch.app.dashboard.Records.spectrum;
import static org.assertj.core.api.Assertions.assertThat;

import io.chirpwatch.app.Await;
import io.chirpwatch.app.kafka.RulesTopic;
import io.chirpwatch.app.kafka.TopicAdmin;
import io.chirpwatch.app.serve.LocalBroker;
import io.chirpwatch.jobs.Setup;
import io.chirpwatch.radio.compliance.Rules;
import io.chirpwatch.schemas.AlertState;
import io.chirpwatch.schemas.Frame;
import io.chirpwatch.schemas.Topics;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The store against the real broker. */
class FeedTest {
  @TempDir Path scratch;
  private final List<Feed.Condition> conditions = new CopyOnWriteArrayList<>();
  private LocalBroker broker;

  @BeforeEach
  void prepare() {
    broker = new LocalBroker(scratch.resolve("kafka"));
  }

  @AfterEach
  void stop() {
    broker.close();
  }

  @Test
  void aRestartFindsRecentHistoryAndEveryOpenAlert() throws Exception {
    broker.start();
    try (Admin admin = admin()) {
      admin.createTopics(List.of(new NewTopic(Topics.ALERTS, 2, (short) 1))).all().get();
    }
    createTopics();
    String tenth =
        """
        {"regions": [{"name": "EU868",
          "sub_bands": [{"from_hz": 868000000, "duty_cycle": {"percent": 0.1}}]}]}
        """;
    RulesTopic.publish(broker.address(), Rules.parse(tenth.getBytes(StandardCharsets.UTF_8), ""));
    long history = Follower.HISTORY.get(Topics.ALERTS);
    Frame blamed = frame("a", "0a", 1, NOON);
    try (Producer<byte[], byte[]> job = producer()) {
      job.beginTransaction();
      send(job, blamed, spectrum("a", NOON), mask("ancient", blamed));
      send(job, alert("mute", "silent", "gone", AlertState.OPEN));
      send(job, alert("long over", "dwell", "a", AlertState.OPEN));
      send(job, alert("long over", "dwell", "a", AlertState.CLEARED));
      send(job, alert("just over", "dwell", "a", AlertState.OPEN));
      for (int i = 0; i < history; i++) {
        send(job, alert("gap " + i, "gap", "a", AlertState.EVENT));
      }
      send(job, alert("just over", "dwell", "a", AlertState.CLEARED));
      job.send(new ProducerRecord<>(Topics.FRAMES, new byte[] {1, 2, 3}));
      job.commitTransaction();
      job.beginTransaction();
      send(job, frame("a", "0a", 2, NOON), alert("aborted", "dwell", "a", AlertState.OPEN));
      job.flush();
      job.abortTransaction();
      job.beginTransaction();
      send(job, frame("a", "0a", 3, NOON.plusSeconds(1)));
      job.commitTransaction();
    }
    try (Feed first = feed()) {
      Await.until("the last frame", () -> first.store().frame("a/0a/3") != null);
    }

    try (Feed feed = feed()) {
      await(feed, "live");

      Store store = feed.store();
      assertThat(store.openAlerts().stream().map(held -> held.summary().getId()))
          .containsExactlyInAnyOrder("ancient", "mute");
      assertThat(store.alert("ancient").whole().getCurves()).isNotNull();
      assertThat(store.alert("ancient").frame().frame()).isEqualTo(blamed);
      assertThat(store.alert("just over").summary().getState()).isEqualTo(AlertState.CLEARED);
      assertThat(store.alert("gap 0")).as("older than the history").isNull();
      assertThat(store.alert("gap " + history / 10)).as("the idle partition's share").isNotNull();
      assertThat(store.frames().stream().map(HeldFrame::id)).containsExactly("a/0a/1", "a/0a/3");
      assertThat(store.spectra("a")).hasSize(1);
      assertThat(store.sensor("gone").sensor().health()).isEqualTo("silent");
      assertThat(store.device("0a", 0).airtime().get(0).allowanceS()).isEqualTo(3.6);
      assertThat(store.holdings().unreadableRecords()).isOne();
      assertThat(store.framesCounted("a")).as("history is no news").isZero();
    }
    try (Admin admin = admin()) {
      assertThat(admin.listGroups().all().get()).isEmpty();
    }
  }

  @Test
  @Tag("slow")
  void itWaitsForBrokerAndTopicsAndRidesOutTheirLoss() throws Exception {
    try (Feed feed = feed()) {
      awaitProblem("starting", "No Kafka broker answers at " + broker.address().servers());
      broker.start();
      awaitProblem("starting", "has no topic " + Topics.SPECTRA);
      createTopics();
      commitAndAwait(feed, frame("a", "0a", 1, NOON));

      broker.close();
      awaitProblem("disconnected", "No Kafka broker answers");
      assertThat(feed.store().frames()).hasSize(1);
      broker.start();
      commitAndAwait(feed, frame("a", "0a", 2, NOON));
      await(feed, "live");
      assertThat(feed.store().framesCounted("a")).isEqualTo(2);

      try (Admin admin = admin()) {
        admin.deleteTopics(List.of(Topics.FRAMES)).all().get();
      }
      awaitProblem("disconnected", "has no topic " + Topics.FRAMES);
      createTopics();
      commitAndAwait(feed, frame("a", "0a", 3, NOON));
      Await.until("only the new topic's frame", () -> feed.store().frames().size() == 1);
    }
  }

  private Feed feed() {
    Feed feed = new Feed(() -> new Store(Setup.defaults()), conditions::add);
    feed.start(broker.address());
    return feed;
  }

  private static void await(Feed feed, String state) throws Exception {
    Await.until(state, () -> feed.condition().state().equals(state));
  }

  private void awaitProblem(String state, String words) throws Exception {
    Await.until(
        words,
        () -> conditions.removeIf(c -> c.state().equals(state) && c.problem().contains(words)));
  }

  private void commitAndAwait(Feed feed, Frame frame) throws Exception {
    try (Producer<byte[], byte[]> job = producer()) {
      job.beginTransaction();
      send(job, frame);
      job.commitTransaction();
    }
    Await.until(frame.getId(), () -> feed.store().frame(frame.getId()) != null);
  }

  private void createTopics() throws InterruptedException {
    try (TopicAdmin topics = new TopicAdmin(broker.address())) {
      topics.createMissing(OptionalLong.empty());
    }
  }

  private Admin admin() {
    return Admin.create(broker.address().clientSettings());
  }

  private Producer<byte[], byte[]> producer() {
    Map<String, Object> settings = broker.address().clientSettings();
    settings.put(ProducerConfig.TRANSACTIONAL_ID_CONFIG, "job");
    Producer<byte[], byte[]> producer =
        new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer());
    producer.initTransactions();
    return producer;
  }

  private static void send(Producer<byte[], byte[]> producer, SpecificRecord... records) {
    for (SpecificRecord record : records) {
      producer.send(new ProducerRecord<>(Records.topicOf(record), 0, null, Records.encode(record)));
    }
  }
}
