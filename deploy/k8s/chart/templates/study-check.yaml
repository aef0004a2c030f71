{{- /* Runs before anything else is changed, so a broken study fails its install or upgrade, and leaves the running one alone. */}}
{{- if and .Values.study (ne .Values.checkStudy false) }}
{{- $name := printf "%s-check" .Release.Name }}
{{- $metadata := include "topk.metadata" (list . "check") | fromYaml }}
{{- $hook := dict "helm.sh/hook" "pre-install,pre-upgrade" "helm.sh/hook-delete-policy" "before-hook-creation,hook-succeeded" }}
apiVersion: v1
kind: ConfigMap
metadata:
  name: {{ $name }}
  {{- merge (dict "annotations" (merge (dict "helm.sh/hook-weight" "-1") $hook)) $metadata | toYaml | nindent 2 }}
data:
  {{- range $path, $text := include "topk.files" . | fromJson }}
  {{ include "topk.fileKey" $path }}: {{ toJson $text }}
  {{- end }}
---
apiVersion: batch/v1
kind: Job
metadata:
  name: {{ $name }}
  {{- merge (dict "annotations" (merge (dict "helm.sh/hook-output-log-policy" "hook-failed") $hook)) $metadata | toYaml | nindent 2 }}
spec:
  backoffLimit: 0
  template:
    metadata:
      {{- include "topk.podMetadata" (list . "submit" .Values.submit) | nindent 6 }}
    spec:
      {{- $flags := list "--dry-run" }}
      {{- if .Release.IsUpgrade }}
      {{- $flags = append $flags (printf "--server=http://%s-api:8080" .Release.Name) }}
      {{- end }}
      {{- include "topk.studyPod" (dict "root" . "configMap" $name "flags" $flags "isCheck" true) | nindent 6 }}
      {{- /* An account that the chart makes does not exist yet. */}}
      {{- if not (dig "serviceAccount" "create" false .Values.AsMap) }}
      {{- include "topk.account" . | indent 6 }}
      {{- end }}
{{- end }}
