# Submits study.yaml, and then idles. Unlike a Job it can be corrected by another `apply`, and it keeps its log.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: submit
spec:
  # An older pod must not submit an older study after a newer one.
  strategy: {type: Recreate}
  selector:
    matchLabels: {app: submit}
  template:
    metadata:
      labels: {app: submit}
    spec:
      terminationGracePeriodSeconds: 1
      initContainers:
        - name: submit
          image: topk
          command: [topk, run]
          args: [/mnt/study/study.yaml, "--server=http://api:8080", --detach, --once]
          terminationMessagePolicy: FallbackToLogsOnError
          env:
            - name: TOPK_TOKEN
              valueFrom: {secretKeyRef: {name: credentials, key: token}}
          resources:
            requests: {cpu: 100m, memory: 256Mi}
            limits: {cpu: "1", memory: 512Mi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: study, mountPath: /mnt/study, readOnly: true}
            - {name: tmp, mountPath: /tmp}
      containers:
        - name: submitted
          image: topk
          command: [sleep, infinity]
          resources:
            requests: {cpu: 1m, memory: 16Mi}
            limits: {cpu: 100m, memory: 16Mi}
          volumeMounts:
            - {name: study, mountPath: /mnt/study, readOnly: true}
      volumes:
        - name: study
          configMap: {name: study}
