{{- if not .Values.existingSecret }}
{{- $earlier := lookup "v1" "Secret" .Release.Namespace (include "topk.secret" .) }}
apiVersion: v1
kind: Secret
metadata:
  name: {{ include "topk.secret" . }}
  # The database's volume outlives the release, and opens only with this password.
  {{- merge (dict "annotations" (dict "helm.sh/resource-policy" "keep")) (include "topk.metadata" (list . "secrets") | fromYaml) | toYaml | nindent 2 }}
data:
  {{- /* Whatever is missing is made, so removing a key and upgrading replaces it. */}}
  {{- $kept := $earlier.data | default dict }}
  {{- if hasKey $kept "tls.key" }}
  {{- pick $kept "ca.crt" "tls.crt" "tls.key" | toYaml | nindent 2 }}
  {{- else }}
  {{- $days := 1826 }}
  {{- $authority := genCA (printf "topk authority %s" (randAlphaNum 8)) $days }}
  {{- $node := genSignedCert "topk node" nil nil $days $authority }}
  ca.crt: {{ b64enc $authority.Cert }}
  tls.crt: {{ b64enc $node.Cert }}
  tls.key: {{ b64enc $node.Key }}
  {{- end }}
  {{- range list "token" "database-password" }}
  {{ . }}: {{ get $kept . | default (randAlphaNum 48 | b64enc) }}
  {{- end }}
{{- end }}
