package io.chirpwatch.jobs;

import io.chirpwatch.jobs.Messages.Delivery;
import io.chirpwatch.jobs.Messages.Rejection;
import io.chirpwatch.jobs.Messages.RuleUpdate;
import io.chirpwatch.schemas.Frame;
import org.apache.flink.api.common.state.BroadcastState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.operators.TwoInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;

/**
 * A {@link ListenOperator} whose rules can change, through a second, broadcast input. A replay does
 * without it, because Flink cannot chain a two-input operator to the one that reads the files.
 */
final class LiveListenOperator extends ListenOperator
    implements TwoInputStreamOperator<Delivery, RuleUpdate, Frame> {
  private static final String PUBLISHED = "published";
  private static final long serialVersionUID = 1L;

  private final Setup own;

  /** The rule file that overrides the job's own, if there is one. */
  private transient BroadcastState<String, String> rules;

  @SuppressWarnings("NullAway.Init") // Flink calls open first.
  LiveListenOperator(Setup own) {
    super(own);
    this.own = own;
  }

  @Override
  public void open() throws Exception {
    super.open();
    rules =
        getOperatorStateBackend()
            .getBroadcastState(new MapStateDescriptor<>("rules", Types.STRING, Types.STRING));
    if (rules.contains(PUBLISHED)) {
      try {
        follow(RuleUpdates.apply(own, rules.get(PUBLISHED)));
      } catch (IllegalArgumentException e) {
        // The job was restarted for another region. Throwing would make it restart for ever.
        LOG.error("The published rules no longer fit, so the job's own apply", e);
      }
    }
  }

  @Override
  public void processElement1(StreamRecord<Delivery> element) throws Exception {
    processElement(element);
  }

  @Override
  public void processElement2(StreamRecord<RuleUpdate> element) throws Exception {
    String json = element.getValue().json();
    Rejection refusal = element.getValue().refusal();
    if (refusal != null) {
      if (getRuntimeContext().getTaskInfo().getIndexOfThisSubtask() == 0) {
        output.collect(REJECTIONS, new StreamRecord<>(refusal));
      }
    } else if (json == null) {
      rules.clear();
      follow(own);
    } else {
      rules.put(PUBLISHED, json);
      follow(RuleUpdates.apply(own, json));
    }
  }
}
