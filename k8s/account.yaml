# A JobManager starts its TaskManagers' pods, and keeps leadership and checkpoints' paths in ConfigMaps.
apiVersion: v1
kind: ServiceAccount
metadata:
  name: chirpwatch-flink
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: chirpwatch-flink
rules:
  - apiGroups: [""]
    resources: [pods, configmaps]
    verbs: [get, list, watch, create, update, patch, delete]
  - apiGroups: [apps]
    resources: [deployments, deployments/finalizers]
    verbs: [get, list, watch, create, update, patch, delete]
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: chirpwatch-flink
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: Role, name: chirpwatch-flink}
subjects:
  - {kind: ServiceAccount, name: chirpwatch-flink}
