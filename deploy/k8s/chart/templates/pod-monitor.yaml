{{- if .Values.prometheus.enabled }}
apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata:
  name: {{ .Release.Name }}-coordinator
  labels: {{ toJson .Values.prometheus.labels }}
spec:
  selector:
    matchLabels: {{ include "topk.labels" (list . "coordinator") }}
  podMetricsEndpoints:
    - port: http
      interval: 15s
      authorization:
        credentials: {name: {{ include "topk.secret" . }}, key: token}
{{- end }}
