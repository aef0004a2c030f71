apiVersion: apps/v1
kind: Deployment
metadata:
  name: worker
spec:
  selector:
    matchLabels: {app: worker}
  template:
    metadata:
      labels: {app: worker}
    spec:
      # Handing work back takes at most 10 s, and closing the connection 15 s.
      terminationGracePeriodSeconds: 30
      containers:
        - name: worker
          image: topk
          command: [topk, worker]
          args:
            - --http=:8080
            - --tls-cert=/mnt/tls/tls.crt
            - --tls-key=/mnt/tls/tls.key
            - --tls-ca=/mnt/tls/ca.crt
            - --log-format=json
          env:
            - name: TOPK_SEEDS
              valueFrom: {configMapKeyRef: {name: cluster, key: TOPK_SEEDS}}
            - {name: TOPK_VIA, value: cluster}
          ports:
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
          # The limits set the worker's threads and the largest trial that it is given. The requests fit a small cluster.
          resources:
            requests: {cpu: 500m, memory: 1Gi}
            limits: {cpu: "2", memory: 2Gi}
          volumeMounts:
            - {name: tls, mountPath: /mnt/tls, readOnly: true}
      volumes:
        - name: tls
          secret: {secretName: tls}
