# The live monitor. Set the cluster's particulars in common/kustomization.yaml; see docs/deployment.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - account.yaml
  - dashboard.yaml
  - monitor.yaml
  - state.yaml
  - topics.yaml
components:
  - common
patches:
  - target: {kind: KafkaTopic}
    patch: |
      apiVersion: kafka.strimzi.io/v1
      kind: KafkaTopic
      metadata:
        name: every-topic
        labels:
          # The name of Strimzi's Kafka resource, which is in the same namespace.
          strimzi.io/cluster: kafka
      spec:
        config:
          max.message.bytes: 17825792
          message.timestamp.type: LogAppendTime
