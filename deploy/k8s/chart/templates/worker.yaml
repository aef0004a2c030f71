{{- $name := printf "%s-worker" .Release.Name }}
{{- $workers := .Values.workers }}
{{- $replicas := int $workers.replicas }}
{{- if and .Values.stopWhenDone $replicas }}
# Each worker ends once no work is left. A Job cannot be changed, so each upgrade makes a new one, which brings them back.
apiVersion: batch/v1
kind: Job
metadata:
  name: {{ $name }}-{{ .Release.Revision }}
  {{- include "topk.metadata" (list . "worker") | nindent 2 }}
spec:
  completionMode: Indexed
  completions: {{ $replicas }}
  parallelism: {{ $replicas }}
  # A worker that is lost, as on a spot node, is always replaced.
  {{- if semverCompare ">=1.29.0-0" .Capabilities.KubeVersion.Version }}
  backoffLimitPerIndex: 1000000
  {{- else }}
  backoffLimit: 1000000
  {{- end }}
  template:
    {{- include "topk.workerPod" . | nindent 4 }}
      restartPolicy: Never
{{- else if not .Values.stopWhenDone }}
apiVersion: apps/v1
kind: Deployment
metadata:
  name: {{ $name }}
  {{- include "topk.metadata" (list . "worker") | nindent 2 }}
spec:
  {{- if not .Values.keda.enabled }}
  replicas: {{ $replicas }}
  {{- end }}
  selector:
    matchLabels: {{ include "topk.labels" (list . "worker") }}
  template:
    {{- include "topk.workerPod" . | nindent 4 }}
{{- /* After `kubectl scale`, the number of replicas is no longer Helm's to change, and the upgrade would fail on a conflict. */}}
{{- $live := lookup "apps/v1" "Deployment" .Release.Namespace $name }}
{{- if and (not .Values.keda.enabled) (ne (dig "spec" "replicas" $replicas $live | int) $replicas) }}
{{- if dig "metadata" "managedFields" list $live | toJson | contains "\"subresource\":\"scale\"" }}
---
{{ include "topk.recreate" (list "Deployment" $name) }}
{{- end }}
{{- end }}
{{- end }}
