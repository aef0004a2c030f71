# Submits study.yaml and ends. It then removes itself, so that the next `kubectl apply` can submit again.
apiVersion: batch/v1
kind: Job
metadata:
  name: submit
spec:
  backoffLimit: 10
  ttlSecondsAfterFinished: 60
  # A mistake in the study is not cured by trying again.
  podFailurePolicy:
    rules:
      - action: FailJob
        onExitCodes: {operator: In, values: [2]}
  template:
    metadata:
      labels: {app: submit}
    spec:
      restartPolicy: Never
      containers:
        - name: submit
          image: topk
          command: [topk, run]
          args: [/mnt/study/study.yaml, "--server=http://api:8080", --detach]
          env:
            - name: TOPK_TOKEN
              valueFrom: {secretKeyRef: {name: credentials, key: token}}
          resources:
            requests: {cpu: 100m, memory: 256Mi}
            limits: {cpu: "1", memory: 256Mi}
          volumeMounts:
            - {name: study, mountPath: /mnt/study, readOnly: true}
      volumes:
        - name: study
          configMap: {name: study}
