{{- if dig "serviceAccount" "create" false .Values.AsMap }}
apiVersion: v1
kind: ServiceAccount
metadata:
  name: {{ include "topk.serviceAccount" . }}
  {{- $metadata := include "topk.metadata" (list . "account") | fromYaml }}
  {{- merge (dict "annotations" (.Values.serviceAccount.annotations | default dict)) $metadata | toYaml | nindent 2 }}
automountServiceAccountToken: false
{{- end }}
