# What the live monitor and a replay share.
apiVersion: kustomize.config.k8s.io/v1alpha1
kind: Component
namespace: chirpwatch
images:
  - {name: chirpwatch-app, newTag: 0.1.0}
  - {name: chirpwatch-job, newTag: 0.1.0}
configurations:
  - image-field.yaml
patches:
  - target: {kind: FlinkDeployment}
    path: flink.yaml
configMapGenerator:
  - name: brokers
    literals:
      - address=kafka-kafka-bootstrap:9093
    options:
      annotations: {config.kubernetes.io/local-config: "true"}
replacements:
  - source: {kind: ConfigMap, name: brokers, fieldPath: data.address}
    targets:
      - select: {kind: FlinkDeployment}
        fieldPaths: ["spec.job.args.[=BROKERS]"]
      - select: {kind: Deployment}
        fieldPaths: ["spec.template.spec.containers.0.args.[=BROKERS]"]
