# Checkpoints, savepoints, the JobManagers' recovery data and replays' results. Every Flink pod mounts it.
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: chirpwatch-state
spec:
  accessModes: [ReadWriteMany]
  resources:
    requests: {storage: 20Gi}
