{{/* Takes the root and a part's name. Selectors cannot change, so these labels never may. */}}
{{- define "topk.labels" -}}
{app: {{ index . 1 }}, app.kubernetes.io/name: topk, app.kubernetes.io/instance: {{ (index . 0).Release.Name | quote }}}
{{- end }}

{{- define "topk.secret" -}}
{{ .Values.existingSecret | default (printf "%s-secrets" .Release.Name) }}
{{- end }}

{{- define "topk.seeds" -}}
{{- $seeds := list }}
{{- range until (int .Values.coordinators.replicas) }}
{{- $seeds = append $seeds (printf "%s-coordinator-%d.%s-coordinators:2552" $.Release.Name . $.Release.Name) }}
{{- end }}
{{- join "," $seeds }}
{{- end }}

{{/* The restricted Pod Security Standard, and nothing that a pod does not need. Service links would add TOPK_* variables of their own. */}}
{{- define "topk.pod" -}}
automountServiceAccountToken: false
enableServiceLinks: false
securityContext:
  runAsNonRoot: true
  runAsUser: 1654
  runAsGroup: 1654
  fsGroup: 1654
  seccompProfile: {type: RuntimeDefault}
{{- with .Values.imagePullSecrets }}
imagePullSecrets: {{ toJson . }}
{{- end }}
{{- end }}

{{- define "topk.restricted" -}}
securityContext:
  allowPrivilegeEscalation: false
  readOnlyRootFilesystem: true
  capabilities: {drop: [ALL]}
{{- end }}

{{- define "topk.container" -}}
image: {{ .Values.image | quote }}
imagePullPolicy: {{ .Values.imagePullPolicy }}
{{ include "topk.restricted" . }}
{{- end }}

{{/* Takes a part's values. */}}
{{- define "topk.placement" -}}
{{- range $key := list "nodeSelector" "tolerations" "affinity" }}
{{- with get $ $key }}
{{ $key }}: {{ toJson . }}
{{- end }}
{{- end }}
{{- end }}

{{- define "topk.nodeArguments" -}}
- --http=:8080
- --tls-cert=/mnt/tls/tls.crt
- --tls-key=/mnt/tls/tls.key
- --tls-ca=/mnt/tls/ca.crt
- --log-format=json
{{- end }}

{{- define "topk.probes" -}}
startupProbe:
  httpGet: {path: /healthz, port: http}
  periodSeconds: 2
  failureThreshold: 60
readinessProbe:
  httpGet: {path: /readyz, port: http}
  periodSeconds: 5
  timeoutSeconds: 3
livenessProbe:
  httpGet: {path: /healthz, port: http}
  timeoutSeconds: 5
  failureThreshold: 6
{{- end }}

{{/* Without the token and the password, which users' code on a worker could read. */}}
{{- define "topk.nodeVolumes" -}}
- name: tls
  secret:
    secretName: {{ include "topk.secret" . }}
    items: [{key: ca.crt, path: ca.crt}, {key: tls.crt, path: tls.crt}, {key: tls.key, path: tls.key}]
- {name: tmp, emptyDir: {}}
{{- end }}
