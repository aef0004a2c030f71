{{- if .Values.keda.enabled }}
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: {{ .Release.Name }}-worker
  {{- include "topk.metadata" (list . "worker") | nindent 2 }}
spec:
  scaleTargetRef: {name: {{ .Release.Name }}-worker}
  minReplicaCount: {{ int .Values.keda.minWorkers }}
  maxReplicaCount: {{ int .Values.keda.maxWorkers }}
  cooldownPeriod: 120
  triggers:
    - type: prometheus
      metadata:
        serverAddress: {{ quote .Values.keda.prometheusUrl }}
        # Every coordinator reports the whole backlog.
        query: max(topk_backlog_core_seconds{namespace="{{ .Release.Namespace }}",pod=~"{{ .Release.Name }}-coordinator-[0-9]"})
        threshold: {{ int .Values.keda.coreSecondsPerWorker | quote }}
        activationThreshold: "0"
        # No value means that no coordinator has answered yet, and not an empty backlog.
        ignoreNullValues: "false"
{{- end }}
