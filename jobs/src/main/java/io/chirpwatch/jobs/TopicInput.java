package io.chirpwatch.jobs;

import io.chirpwatch.jobs.Messages.Delivery;
import io.chirpwatch.schemas.Topics;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Collectors;
import org.apache.flink.api.common.JobExecutionResult;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndTimestamp;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.jspecify.annotations.Nullable;

/**
 * A time range of the IQ topic, as the input of a replay. Its work is counted in records.
 *
 * <p>It belongs to no consumer group and writes nothing. The offsets are fixed before the job
 * starts, so it ends whatever the sensors send, and reads the same again after a failure.
 */
final class TopicInput implements ReplayInput {
  /** More than {@link Split#reach} on channels of 31.25 kHz or wider. */
  private static final Duration MARGIN = Duration.ofMinutes(2);

  private final String servers;
  private final Map<String, String> settings;
  private final TimeRange range;

  TopicInput(String servers, Properties properties, TimeRange range) {
    this.servers = servers;
    this.range = range;
    settings = new HashMap<>(KafkaProperties.usable(properties));
    // The operator's file may name the live job's group.
    settings.remove(ConsumerConfig.GROUP_ID_CONFIG);
    settings.remove(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG);
    settings.put(ConsumerConfig.BOOTSTRAP_SERVERS_CONFIG, servers);
    settings.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_committed");
    settings.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, "false");
  }

  @Override
  public @Nullable Rehearsal rehearse(Setup setup) {
    return null;
  }

  @Override
  public Source addTo(StreamExecutionEnvironment env, Setup setup) throws IOException {
    Map<TopicPartition, Long> starts;
    Map<TopicPartition, Long> ends;
    try (Consumer<byte[], byte[]> topic =
        new KafkaConsumer<>(
            new HashMap<String, Object>(settings),
            new ByteArrayDeserializer(),
            new ByteArrayDeserializer())) {
      List<TopicPartition> partitions =
          topic.partitionsFor(Topics.IQ).stream()
              .map(each -> new TopicPartition(Topics.IQ, each.partition()))
              .toList();
      if (partitions.isEmpty()) {
        throw new IOException("the broker at " + servers + " has no topic " + Topics.IQ);
      }
      starts = topic.beginningOffsets(partitions);
      ends = topic.endOffsets(partitions);
      Duration skew = range.maxSkew();
      if (skew != null) {
        Instant to = range.to();
        starts = offsetsAt(topic, range.from().minus(skew).minus(MARGIN), ends);
        ends = to == null ? ends : offsetsAt(topic, to.plus(skew).plus(MARGIN), ends);
      }
    } catch (KafkaException e) {
      throw new IOException("cannot read " + Topics.IQ + " at " + servers, e);
    }
    DataStream<Delivery> iq =
        env.fromSource(
                new KafkaEnds(servers, "chirpwatch-replay", settings).source(starts, ends),
                WatermarkStrategy.noWatermarks(),
                "iq")
            .uid("iq")
            .flatMap(new RangeFilter(range, setup), Messages.DELIVERY)
            .name("range")
            .uid("range")
            .keyBy(Delivery::key, Types.STRING)
            .process(new RangeStreams(setup), Messages.DELIVERY)
            .name("streams")
            .uid("streams");
    return new Source(iq, (double) (sum(ends) - sum(starts)));
  }

  /** In each partition, the first record that came at or after a time, or else its end. */
  private static Map<TopicPartition, Long> offsetsAt(
      Consumer<?, ?> topic, Instant time, Map<TopicPartition, Long> ends) {
    long millis = Math.max(0, time.toEpochMilli());
    Map<TopicPartition, OffsetAndTimestamp> found =
        topic.offsetsForTimes(
            ends.keySet().stream().collect(Collectors.toMap(each -> each, each -> millis)));
    Map<TopicPartition, Long> offsets = new HashMap<>(ends);
    found.forEach(
        (partition, first) -> {
          if (first != null) {
            offsets.merge(partition, first.offset(), Math::min);
          }
        });
    return offsets;
  }

  private static long sum(Map<TopicPartition, Long> offsets) {
    return offsets.values().stream().mapToLong(Long::longValue).sum();
  }

  @Override
  public void report(JobExecutionResult result, ReplayJob.Observer observer) {
    List<TopicReading.Part> streams = result.getAccumulatorResult(RangeStreams.PARTS);
    long earliestUs = result.getAccumulatorResult(RangeFilter.EARLIEST_US);
    long latestUs = result.getAccumulatorResult(RangeFilter.LATEST_US);
    boolean any = earliestUs <= latestUs;
    observer.read(
        new TopicReading(
            streams.stream()
                .sorted(
                    Comparator.comparing(TopicReading.Part::sensor)
                        .thenComparing(TopicReading.Part::start))
                .toList(),
            result.<Long>getAccumulatorResult(RangeFilter.UNUSABLE),
            any ? Micros.toInstant(earliestUs) : null,
            any ? Micros.toInstant(latestUs) : null));
  }
}
