package io.chirpwatch.jobs;

import io.chirpwatch.jobs.Messages.Delivery;
import java.io.IOException;
import org.apache.flink.api.common.JobExecutionResult;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.jspecify.annotations.Nullable;

/** Where a replay's samples come from. */
interface ReplayInput {
  /** The accumulator that counts the work done, of {@link Source#work} in all. */
  String WORK_DONE = "work-done";

  /**
   * The input, as part of a job.
   *
   * @param iq each key's blocks in order and closed by an end mark, in the subtask that owns the
   *     key
   */
  record Source(DataStream<Delivery> iq, double work) {}

  /** Starts to warm the signal code up, if there are samples at hand for that. */
  @Nullable Rehearsal rehearse(Setup setup);

  /** Adds it to a job, whose parallelism it lowers if it has too little work. */
  Source addTo(StreamExecutionEnvironment env, Setup setup) throws IOException;

  /** Tells what was read. */
  void report(JobExecutionResult result, ReplayJob.Observer observer);
}
