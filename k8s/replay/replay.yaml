# Set the times and a new output folder. docs/pipeline.md has the other arguments.
apiVersion: flink.apache.org/v1beta1
kind: FlinkDeployment
metadata:
  name: chirpwatch-replay
spec:
  job:
    entryClass: io.chirpwatch.jobs.ReplayJob
    args:
      - --kafka
      - BROKERS
      - --kafka-properties
      - /etc/chirpwatch/kafka/client.properties
      - --from
      - "2026-01-01T12:00:00Z"
      - --to
      - "2026-01-01T12:10:00Z"
      # Spares reading the whole topic. Remove it for a sensor whose clock is further off.
      - --max-skew
      - "300"
      - --out
      - file:///var/lib/chirpwatch/replays/noon
    parallelism: 2
    upgradeMode: stateless
