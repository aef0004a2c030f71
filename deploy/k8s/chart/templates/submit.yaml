{{- if .Values.study }}
{{- $name := .Release.Name }}
{{- $labels := include "topk.labels" (list . "submit") }}
{{- $files := dict }}
{{- include "topk.gatherFiles" (dict "tree" .Values.files "into" $files "prefix" "") }}
{{- $_ := set $files (printf "%s.yaml" $name) .Values.study }}
{{- $otherWay := "Install without the study and with workers.allowCode, and submit it with `topk run --server`." }}
{{- /* Helm keeps values and manifests together in one Secret of at most 1 MiB, and as JSON, which would alter other bytes. */}}
{{- if gt (values $files | join "" | len) 300000 }}
{{- fail (printf "The study and its files are over 300 KB, which is more than Helm can keep. %s" $otherWay) }}
{{- end }}
apiVersion: v1
kind: ConfigMap
metadata:
  name: {{ $name }}-study
  labels: {{ $labels }}
binaryData:
  {{- range $path, $text := $files }}
  {{- if regexMatch "\\x{FFFD}" $text }}
  {{- fail (printf "%s is not UTF-8 text, which is all that Helm keeps whole. %s" $path $otherWay) }}
  {{- end }}
  {{- if regexMatch "^/|(^|/)\\.\\." $path }}
  {{- fail (printf "%s is outside the study's folder. %s" $path $otherWay) }}
  {{- end }}
  {{ include "topk.fileKey" $path }}: {{ b64enc $text | quote }}
  {{- end }}
---
# Submits the study, and then idles. Unlike a Job it can be corrected by an upgrade, and it keeps its log.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: {{ $name }}-submit
  labels: {{ $labels }}
spec:
  # An older pod must not submit an older study after a newer one.
  strategy: {type: Recreate}
  selector:
    matchLabels: {{ $labels }}
  template:
    metadata:
      labels: {{ $labels }}
      annotations:
        checksum/study: {{ toJson $files | sha256sum }}
    spec:
      {{- include "topk.pod" . | nindent 6 }}
      {{- include "topk.placement" (omit .Values.coordinators "affinity") | indent 6 }}
      terminationGracePeriodSeconds: 1
      initContainers:
        - name: submit
          {{- include "topk.container" . | nindent 10 }}
          command: [topk, run]
          args: [/mnt/study/{{ $name }}.yaml, "--server=http://{{ $name }}-api:8080", --detach, --if-changed]
          terminationMessagePolicy: FallbackToLogsOnError
          env:
            - name: TOPK_TOKEN
              valueFrom: {secretKeyRef: {name: {{ include "topk.secret" . }}, key: token}}
          resources: {{ toJson .Values.submit.resources }}
          volumeMounts: &mounts
            - {name: study, mountPath: /mnt/study, readOnly: true}
            - {name: tmp, mountPath: /tmp}
      containers:
        - name: submitted
          {{- include "topk.container" . | nindent 10 }}
          command: [sleep, infinity]
          resources:
            requests: {cpu: 1m, memory: 16Mi}
            limits: {cpu: 100m, memory: 16Mi}
          volumeMounts: *mounts
      volumes:
        - name: study
          configMap:
            name: {{ $name }}-study
            items:
              {{- range $path, $_ := $files }}
              - {key: {{ include "topk.fileKey" $path }}, path: {{ quote $path }}}
              {{- end }}
        - {name: tmp, emptyDir: {}}
{{- end }}
