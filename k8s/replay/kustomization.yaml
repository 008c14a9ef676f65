# One replay. It uses the live monitor's account, secret and volume.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - replay.yaml
components:
  - ../common
