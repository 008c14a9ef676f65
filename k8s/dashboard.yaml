apiVersion: apps/v1
kind: Deployment
metadata:
  name: chirpwatch-dashboard
spec:
  replicas: 1
  selector:
    matchLabels: {app.kubernetes.io/name: chirpwatch-dashboard}
  template:
    metadata:
      labels: {app.kubernetes.io/name: chirpwatch-dashboard}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: dashboard
          image: chirpwatch-app
          args:
            - dashboard
            - --kafka
            - BROKERS
            - --kafka-properties
            - /etc/chirpwatch/kafka/client.properties
            - --token-file
            - /etc/chirpwatch/dashboard/token
            - --bind
            - 0.0.0.0
            - --port
            - "8080"
          env:
            - {name: JAVA_OPTS, value: -Xmx512m -XX:+ExitOnOutOfMemoryError}
          ports:
            - {name: http, containerPort: 8080}
          resources:
            requests: {cpu: 250m, memory: 1Gi}
            limits: {memory: 1Gi}
          startupProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 2
            failureThreshold: 60
          readinessProbe:
            httpGet: {path: /healthz, port: http}
            timeoutSeconds: 5
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            timeoutSeconds: 5
            failureThreshold: 6
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: kafka, mountPath: /etc/chirpwatch/kafka, readOnly: true}
            - {name: token, mountPath: /etc/chirpwatch/dashboard, readOnly: true}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - name: kafka
          secret: {secretName: chirpwatch-kafka, defaultMode: 0440}
        - name: token
          secret: {secretName: chirpwatch-dashboard, defaultMode: 0440}
        - name: tmp
          emptyDir: {sizeLimit: 64Mi}
---
apiVersion: v1
kind: Service
metadata:
  name: chirpwatch-dashboard
spec:
  selector: {app.kubernetes.io/name: chirpwatch-dashboard}
  ports:
    - {name: http, port: 8080, targetPort: http}
