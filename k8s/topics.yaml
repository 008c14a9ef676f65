# As `chirpwatch create-topics` makes them, with the brokers' default number of replicas.
# kustomization.yaml adds what they all share. docs/operating.md says how to size them.
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata:
  name: chirpwatch.iq
spec:
  partitions: 4
  config: {retention.ms: 86400000, retention.bytes: 4294967296, segment.bytes: 536870912}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata:
  name: chirpwatch.frames
spec:
  partitions: 1
  config: {retention.ms: 2592000000, retention.bytes: 1073741824, segment.bytes: 134217728}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata:
  name: chirpwatch.spectra
spec:
  partitions: 1
  config: {retention.ms: 2592000000, retention.bytes: 1073741824, segment.bytes: 134217728}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata:
  name: chirpwatch.alerts
spec:
  partitions: 1
  config: {retention.ms: 2592000000, retention.bytes: 1073741824, segment.bytes: 134217728}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata:
  name: chirpwatch.dead-letters
spec:
  partitions: 1
  config: {retention.ms: 2592000000, retention.bytes: 1073741824, segment.bytes: 134217728}
---
apiVersion: kafka.strimzi.io/v1
kind: KafkaTopic
metadata:
  name: chirpwatch.rules
spec:
  partitions: 1
  config: {retention.ms: -1, retention.bytes: 268435456, segment.bytes: 33554432}
