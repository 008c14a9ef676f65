/**
 * The Flink pipeline, and the two jobs that run it: {@link io.chirpwatch.jobs.MonitorJob} from
 * Kafka to Kafka, and {@link io.chirpwatch.jobs.ReplayJob} from files to files. Start reading at
 * {@code Pipeline}.
 */
package io.chirpwatch.jobs;
