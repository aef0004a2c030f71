{{- $name := .Release.Name }}
{{- $files := include "topk.files" . | fromJson }}
apiVersion: v1
kind: ConfigMap
metadata:
  name: {{ $name }}-study
  {{- $metadata := include "topk.metadata" (list . "submit") | fromYaml }}
  {{- merge (dict "annotations" (dict "topk/has-code" (include "topk.hasCode" .))) $metadata | toYaml | nindent 2 }}
{{- if .Values.study }}
binaryData:
  {{- range $path, $text := $files }}
  {{ include "topk.fileKey" $path }}: {{ b64enc $text | quote }}
  {{- end }}
---
# Submits the study and follows it, so this Job ends as the study does. A Job cannot be changed, so each upgrade makes a new one.
apiVersion: batch/v1
kind: Job
metadata:
  name: {{ $name }}-study-{{ .Release.Revision }}
  {{- include "topk.metadata" (list . "submit") | nindent 2 }}
spec:
  backoffLimit: 20
  # topk's own verdict is final. Whatever else ends the pod, another takes up the study where it is.
  podFailurePolicy:
    rules:
      - action: Ignore
        onPodConditions: [{type: DisruptionTarget, status: "True"}]
      - action: FailJob
        onExitCodes: {operator: In, values: [1, 2]}
  template:
    metadata:
      {{- include "topk.podMetadata" (list . "submit" .Values.submit) | nindent 6 }}
    spec:
      {{- $flags := list (printf "--server=http://%s-api:8080" $name) "--once" (printf "--tag=%s" (include "topk.tag" .)) }}
      {{- include "topk.studyPod" (dict "root" . "configMap" (printf "%s-study" $name) "flags" $flags "isCheck" false) | nindent 6 }}
      {{- include "topk.account" . | indent 6 }}
{{- end }}
