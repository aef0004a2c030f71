{{- $rules := .Values.prometheus.rules | default dict }}
{{- if $rules.enabled }}
{{- $ours := printf "{namespace=%q,pod=~\"%s-coordinator-[0-9]\"}" .Release.Namespace .Release.Name }}
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  name: {{ .Release.Name }}
  labels: {{ merge dict .Values.prometheus.labels (.Values.commonLabels | default dict) | toJson }}
spec:
  groups:
    - name: topk
      rules:
        - alert: TopkStudyStalled
          expr: {{ printf "max by (study) (topk_study_silent_seconds%s) > %d" $ours (int ($rules.stallSeconds | default 900)) | quote }}
          labels: {severity: warning}
          annotations: {summary: {{ quote "The study {{ $labels.study }} stores no results." }}}
        - alert: TopkTrialsFailed
          expr: {{ printf "max by (study) (topk_study_trials_failed%s) > 0" $ours | quote }}
          labels: {severity: warning}
          annotations: {summary: {{ quote "Trials of {{ $labels.study }} have failed, or were set aside." }}}
        - alert: TopkCoordinatorDown
          expr: {{ printf "absent(topk_coordinator_up%s == 1)" $ours | quote }}
          for: 5m
          labels: {severity: warning}
          annotations: {summary: No coordinator is answering.}
{{- end }}
