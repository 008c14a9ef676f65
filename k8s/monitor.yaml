# common/flink.yaml adds the image, the pods and their resources.
apiVersion: flink.apache.org/v1beta1
kind: FlinkDeployment
metadata:
  name: chirpwatch
spec:
  flinkConfiguration:
    high-availability.type: kubernetes
    high-availability.storageDir: file:///var/lib/chirpwatch/ha
    execution.checkpointing.dir: file:///var/lib/chirpwatch/checkpoints
    execution.checkpointing.savepoint-dir: file:///var/lib/chirpwatch/savepoints
    execution.checkpointing.externalized-checkpoint-retention: RETAIN_ON_CANCELLATION
    # Results are committed this often. Each checkpoint also writes to Kubernetes' API.
    execution.checkpointing.interval: 5s
    execution.checkpointing.min-pause: 1s
    # Well inside the ten minutes after which Kafka aborts the results that wait for it.
    execution.checkpointing.timeout: 2min
    kubernetes.operator.job.restart.failed: "true"
  jobManager:
    replicas: 2
  job:
    entryClass: io.chirpwatch.jobs.MonitorJob
    args: [--kafka, BROKERS, --kafka-properties, /etc/chirpwatch/kafka/client.properties]
    parallelism: 2
    upgradeMode: savepoint
