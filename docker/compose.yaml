# Kafka, Flink, the dashboard and a simulated town, on one machine: see docs/deployment.md.

x-service: &service
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  logging:
    driver: json-file
    options: {max-size: 20m, max-file: "3"}

x-app: &app
  <<: *service
  image: chirpwatch-app:0.1.0
  read_only: true
  # Kafka's compression libraries unpack themselves here.
  tmpfs: ["/tmp:exec"]

x-flink: &flink
  <<: *service
  image: chirpwatch-job:0.1.0
  volumes: ["flink-state:/var/lib/chirpwatch"]
  environment:
    # The image's entry point deletes every space in these values.
    FLINK_PROPERTIES: |
      jobmanager.rpc.address: jobmanager
      jobmanager.memory.process.size: 1g
      taskmanager.memory.process.size: 3g
      taskmanager.memory.managed.size: 16m
      taskmanager.memory.task.off-heap.size: 256m
      taskmanager.numberOfTaskSlots: 2
      parallelism.default: 2
      execution.checkpointing.dir: file:///var/lib/chirpwatch/checkpoints
      execution.checkpointing.savepoint-dir: file:///var/lib/chirpwatch/savepoints
      execution.checkpointing.externalized-checkpoint-retention: RETAIN_ON_CANCELLATION
      web.cancel.enable: false
    # Added to env.java.opts.all, which holds the image's --add-opens and so is left alone.
    FLINK_ENV_JAVA_OPTS_TM: >-
      --add-modules=jdk.incubator.vector @/opt/chirpwatch/jit.options -XX:+UseG1GC
      -Dorg.apache.avro.SERIALIZABLE_PACKAGES=io.chirpwatch.schemas

x-after-topics: &after-topics
  topics: {condition: service_completed_successfully}

services:
  kafka:
    <<: *service
    image: apache/kafka:4.2.0
    ports: ["127.0.0.1:9092:9092"]
    volumes: ["kafka-data:/var/lib/kafka/data"]
    stop_grace_period: 1m
    environment:
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      # HOST is for sensors and commands on this machine, outside the stack.
      KAFKA_LISTENERS: STACK://0.0.0.0:19092,HOST://0.0.0.0:9092,CONTROLLER://localhost:9093
      KAFKA_ADVERTISED_LISTENERS: STACK://kafka:19092,HOST://127.0.0.1:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: STACK:PLAINTEXT,HOST:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: STACK
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_OFFSETS_TOPIC_NUM_PARTITIONS: "1"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
      KAFKA_TRANSACTION_STATE_LOG_NUM_PARTITIONS: "1"
      # However long the stack was down, the job gets 15 minutes to commit its last checkpoint.
      KAFKA_TRANSACTION_ABORT_TIMED_OUT_TRANSACTION_CLEANUP_INTERVAL_MS: "900000"
      # The IQ topic grows by gigabytes in Kafka's usual five minutes.
      KAFKA_LOG_RETENTION_CHECK_INTERVAL_MS: "10000"
    healthcheck:
      test: [CMD, bash, -c, ": </dev/tcp/127.0.0.1/19092"]
      interval: 5s
      start_period: 2m

  topics:
    <<: *app
    build: {context: .., dockerfile: docker/Dockerfile, target: app}
    restart: "no"
    command: [create-topics, --kafka, "kafka:19092"]
    depends_on:
      kafka: {condition: service_healthy}

  jobmanager:
    <<: *flink
    build: {context: .., dockerfile: docker/Dockerfile, target: job}
    entrypoint: [bash, /opt/chirpwatch/resume.sh, /var/lib/chirpwatch, /docker-entrypoint.sh]
    command: [standalone-job, --job-classname, io.chirpwatch.jobs.MonitorJob, --kafka, "kafka:19092"]
    ports: ["127.0.0.1:8081:8081"]
    depends_on: *after-topics

  taskmanager:
    <<: *flink
    command: [taskmanager]
    depends_on: [jobmanager]

  dashboard:
    <<: *app
    command: [dashboard, --kafka, "kafka:19092", --bind, 0.0.0.0, --port, "8080"]
    environment:
      CHIRPWATCH_TOKEN: ${CHIRPWATCH_TOKEN:?put a secret of 16 or more characters in docker/.env}
      JAVA_OPTS: -Xmx512m
    ports: ["127.0.0.1:8080:8080"]
    depends_on: *after-topics
    healthcheck:
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:8080/healthz"]
      interval: 10s
      start_period: 1m

  simulator:
    <<: *app
    command: [simulate, --kafka, "kafka:19092"]
    environment:
      JAVA_OPTS: -Xmx512m
    depends_on: *after-topics

volumes:
  kafka-data:
  flink-state:
