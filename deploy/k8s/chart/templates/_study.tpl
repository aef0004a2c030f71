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

{{- define "topk.studyName" -}}
{{ (fromYaml .Values.study).name | default .Release.Name }}
{{- end }}
