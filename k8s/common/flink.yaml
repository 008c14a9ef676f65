# Laid over each FlinkDeployment.
apiVersion: flink.apache.org/v1beta1
kind: FlinkDeployment
metadata:
  name: every-job
spec:
  image: chirpwatch-job
  flinkVersion: v2_2
  serviceAccount: chirpwatch-flink
  flinkConfiguration:
    # Added to the operator's env.java.default-opts.all, which holds Flink's --add-opens.
    env.java.opts.taskmanager: >-
      --add-modules=jdk.incubator.vector @/opt/chirpwatch/jit.options -XX:+UseG1GC
      -Dorg.apache.avro.SERIALIZABLE_PACKAGES=io.chirpwatch.schemas
    taskmanager.numberOfTaskSlots: "2"
    taskmanager.rpc.port: "6122"
    # State and samples are on the heap. Kafka's sockets copy through direct buffers.
    taskmanager.memory.managed.size: 16m
    taskmanager.memory.task.off-heap.size: 256m
    metrics.reporter.prometheus.factory.class: org.apache.flink.metrics.prometheus.PrometheusReporterFactory
    metrics.reporter.prometheus.port: "9249"
  job:
    jarURI: local:///opt/flink/usrlib/chirpwatch-job.jar
  podTemplate:
    metadata:
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "9249"
    spec:
      securityContext:
        runAsNonRoot: true
        runAsUser: 9999
        runAsGroup: 9999
        fsGroup: 9999
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: flink-main-container
          # The root file system stays writable: Flink logs there, and links its plug-ins.
          securityContext:
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
          ports:
            - {name: metrics, containerPort: 9249}
          volumeMounts:
            - {name: state, mountPath: /var/lib/chirpwatch}
            - {name: kafka, mountPath: /etc/chirpwatch/kafka, readOnly: true}
      volumes:
        - name: state
          persistentVolumeClaim: {claimName: chirpwatch-state}
        - name: kafka
          secret: {secretName: chirpwatch-kafka, defaultMode: 0440}
  jobManager:
    resource: {cpu: 0.5, memory: 1536m}
    podTemplate:
      spec:
        containers:
          # The operator adds the start-up probe.
          - name: flink-main-container
            livenessProbe:
              tcpSocket: {port: 8081}
              periodSeconds: 10
              failureThreshold: 6
  taskManager:
    resource: {cpu: 2, memory: 4096m}
    podTemplate:
      spec:
        containers:
          - name: flink-main-container
            startupProbe:
              tcpSocket: {port: 6122}
              periodSeconds: 5
              failureThreshold: 60
            livenessProbe:
              tcpSocket: {port: 6122}
              periodSeconds: 10
              failureThreshold: 6
