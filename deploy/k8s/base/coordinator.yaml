apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: coordinator
spec:
  serviceName: coordinators
  replicas: 1
  # No pod is ready until the cluster has formed, so none may wait for another.
  podManagementPolicy: Parallel
  minReadySeconds: 5
  selector:
    matchLabels: {app: coordinator}
  template:
    metadata:
      labels: {app: coordinator}
    spec:
      # Leaving the cluster takes at most 15 s.
      terminationGracePeriodSeconds: 30
      containers:
        - name: coordinator
          image: topk
          command: [topk, coordinator]
          args:
            - --listen=:2552
            - --advertise=$(POD_NAME).coordinators
            - --http=:8080
            - --tls-cert=/mnt/tls/tls.crt
            - --tls-key=/mnt/tls/tls.key
            - --tls-ca=/mnt/tls/ca.crt
            - --log-format=json
          envFrom:
            - configMapRef: {name: cluster}
          env:
            - name: POD_NAME
              valueFrom: {fieldRef: {fieldPath: metadata.name}}
            - name: TOPK_TOKEN
              valueFrom: {secretKeyRef: {name: credentials, key: token}}
            - name: PGPASSWORD
              valueFrom: {secretKeyRef: {name: credentials, key: database-password}}
          ports:
            - {name: cluster, containerPort: 2552}
            - {name: http, containerPort: 8080}
          startupProbe:
            httpGet: {path: /healthz, port: http}
            periodSeconds: 2
            failureThreshold: 60
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            periodSeconds: 5
            timeoutSeconds: 3
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            timeoutSeconds: 5
            failureThreshold: 6
          resources:
            requests: {cpu: 250m, memory: 512Mi}
            limits: {cpu: "2", memory: 1Gi}
          volumeMounts:
            - {name: tls, mountPath: /mnt/tls, readOnly: true}
      volumes:
        - name: tls
          secret: {secretName: tls}
---
# The seeds' names. They must resolve before the pods are ready, or the first cluster could never form.
apiVersion: v1
kind: Service
metadata:
  name: coordinators
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: {app: coordinator}
  ports:
    - {name: cluster, port: 2552}
---
# A pod's name leads to its old address for half a minute after a restart. This address outlives the pod, so workers try it too.
apiVersion: v1
kind: Service
metadata:
  name: cluster
spec:
  publishNotReadyAddresses: true
  selector: {app: coordinator}
  ports:
    - {name: cluster, port: 2552}
---
# The API, the live page and the metrics, from any coordinator that is ready.
apiVersion: v1
kind: Service
metadata:
  name: api
spec:
  selector: {app: coordinator}
  ports:
    - {name: http, port: 8080}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: coordinator
spec:
  maxUnavailable: 1
  # No coordinator is ready while the database is down, and a node must drain all the same.
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels: {app: coordinator}
