# Scales the workers on the backlog, down to none when nothing is left to do. It needs KEDA and Prometheus.
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: worker
spec:
  scaleTargetRef: {name: worker}
  minReplicaCount: 0
  maxReplicaCount: 100
  cooldownPeriod: 120
  triggers:
    - type: prometheus
      metadata:
        serverAddress: http://prometheus.monitoring:9090
        # Every coordinator reports the whole backlog.
        query: max(topk_backlog_core_seconds)
        # One more two-core worker for each five minutes of work.
        threshold: "600"
        activationThreshold: "0"
        # No value means a failover, and not an empty backlog.
        ignoreNullValues: "false"
