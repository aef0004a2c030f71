{{/* Puts the files of .tree into .into by path. --set-file splits models.py at its dot, so nested keys are joined again. */}}
{{- define "topk.gatherFiles" -}}
{{- range $key, $value := .tree }}
{{- if kindIs "map" $value }}
{{- include "topk.gatherFiles" (dict "tree" $value "into" $.into "prefix" (printf "%s%s." $.prefix $key)) }}
{{- else }}
{{- $_ := set $.into (print $.prefix $key) $value }}
{{- end }}
{{- end }}
{{- end }}

{{/* A ConfigMap's keys cannot hold every path. */}}
{{- define "topk.fileKey" -}}
{{ regexReplaceAll "[^A-Za-z0-9.-]" (base .) "-" }}-{{ sha256sum . | trunc 8 }}
{{- end }}

{{/* The study and its files by path, as JSON. It is mounted under the release's name, which it takes unless it has one. */}}
{{- define "topk.files" -}}
{{- $files := dict }}
{{- include "topk.gatherFiles" (dict "tree" .Values.files "into" $files "prefix" "") }}
{{- $_ := set $files (printf "%s.yaml" .Release.Name) .Values.study }}
{{- with .Values.folder }}{{ $_ := set $files ".folder" . }}{{ end }}
{{- toJson $files }}
{{- end }}

{{/*
Not empty if the release has brought code, now or before: a study of an earlier upgrade may still be running.
A study's code can only be among its files, so its text is never read.
*/}}
{{- define "topk.hasCode" -}}
{{- $earlier := lookup "v1" "ConfigMap" .Release.Namespace (printf "%s-study" .Release.Name) }}
{{- $names := concat (include "topk.files" . | fromJson | keys) ($earlier.binaryData | default dict | keys) | join "\n" }}
{{- $wasOn := dig "metadata" "annotations" "topk/has-code" "" $earlier }}
{{- $isOn := or $wasOn .Values.folder (regexMatch "(?im)\\.(py|cs)(-[0-9a-f]{8})?$" $names) }}
{{- if and $isOn (ne (toString .Values.workers.allowCode) "never") }}true{{ end }}
{{- end }}

{{- define "topk.tag" -}}
{{ .Release.Name }}-{{ .Release.Revision }}
{{- end }}

{{/* Takes the root, the ConfigMap with the files, and more flags: the pod that runs `topk run` on the study. */}}
{{- define "topk.studyPod" -}}
{{- $root := .root }}
{{- $values := $root.Values }}
{{- $name := $root.Release.Name }}
{{- /* The volume itself is root's, so tar could not give it the archive's mode. */}}
{{- $folder := ternary "/mnt/study" "/mnt/study/project" (empty $values.folder) }}
{{- include "topk.pod" $root }}
{{- include "topk.placement" (omit $values.coordinators "affinity") }}
restartPolicy: Never
terminationGracePeriodSeconds: 1
{{- if $values.folder }}
initContainers:
  - name: unpack
    {{- include "topk.container" $root | nindent 4 }}
    command: [sh, -ec, "mkdir -p {{ $folder }}; cd {{ $folder }}; base64 -d /mnt/given/.folder | tar -xzmo; cp -rLf /mnt/given/* ."]
    terminationMessagePolicy: FallbackToLogsOnError
    resources: {{ toJson $values.submit.resources }}
    volumeMounts:
      - {name: given, mountPath: /mnt/given, readOnly: true}
      - {name: study, mountPath: /mnt/study}
{{- end }}
containers:
  - name: submit
    {{- include "topk.container" $root | nindent 4 }}
    command: [topk, run]
    args: {{ prepend .flags (printf "%s/%s.yaml" $folder $name) | toJson }}
    terminationMessagePolicy: FallbackToLogsOnError
    {{- with $values.workers.envFrom }}
    envFrom: {{ toJson . }}
    {{- end }}
    env:
      - name: TOPK_TOKEN
        valueFrom: {secretKeyRef: {name: {{ include "topk.secret" $root }}, key: token, optional: {{ .isCheck }}}}
      {{- if not .isCheck }}
      - {name: TOPK_PATIENCE, value: "1000000000"}
      {{- end }}
      {{- include "topk.codeVariables" $root | indent 6 }}
    resources: {{ toJson $values.submit.resources }}
    volumeMounts:
      - {name: study, mountPath: /mnt/study, readOnly: true}
      - {name: tmp, mountPath: /tmp}
      {{- include "topk.entries" $values.workers.volumeMounts | indent 6 }}
volumes:
  - name: {{ ternary "study" "given" (empty $values.folder) }}
    configMap:
      name: {{ .configMap }}
      items:
        {{- range $path, $_ := include "topk.files" $root | fromJson }}
        - {key: {{ include "topk.fileKey" $path }}, path: {{ quote $path }}}
        {{- end }}
  {{- if $values.folder }}
  - {name: study, emptyDir: {}}
  {{- end }}
  - {name: tmp, emptyDir: {}}
  {{- include "topk.entries" $values.workers.volumes | indent 2 }}
{{- end }}
