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

{{/* Takes the root and a part's name: the labels and annotations of its objects. */}}
{{- define "topk.metadata" -}}
{{- $values := (index . 0).Values -}}
labels: {{ merge (include "topk.labels" . | fromYaml) ($values.commonLabels | default dict) | toJson }}
{{- with $values.commonAnnotations }}
annotations: {{ toJson . }}
{{- end }}
{{- end }}

{{/* Takes the root, a part's name and its values: the same for its pods. */}}
{{- define "topk.podMetadata" -}}
{{- $values := (index . 0).Values }}
{{- $part := index . 2 -}}
labels: {{ merge (include "topk.labels" . | fromYaml) ($part.podLabels | default dict) ($values.commonLabels | default dict) | toJson }}
{{- with merge dict ($part.podAnnotations | default dict) ($values.commonAnnotations | default dict) }}
annotations: {{ toJson . }}
{{- end }}
{{- end }}

{{- define "topk.serviceAccount" -}}
{{- with .Values.serviceAccount }}{{ .name | default (ternary $.Release.Name "" (eq .create true)) }}{{ end }}
{{- end }}

{{/* The restricted Pod Security Standard, and nothing that a pod does not need. Service links would add TOPK_* variables of their own. */}}
{{- define "topk.pod" -}}
automountServiceAccountToken: false
enableServiceLinks: false
{{- $usual := dict "runAsNonRoot" true "runAsUser" 1654 "runAsGroup" 1654 "fsGroup" 1654 "seccompProfile" (dict "type" "RuntimeDefault") }}
securityContext: {{ .Values.podSecurityContext | default $usual | toJson }}
{{- with .Values.imagePullSecrets }}
imagePullSecrets: {{ toJson . }}
{{- end }}
{{- end }}

{{- define "topk.account" -}}
{{- with include "topk.serviceAccount" . }}
serviceAccountName: {{ quote . }}
{{- end }}
{{- end }}

{{/* Takes the values that may have a securityContext. */}}
{{- define "topk.restricted" -}}
{{- $usual := dict "allowPrivilegeEscalation" false "readOnlyRootFilesystem" true "capabilities" (dict "drop" (list "ALL")) -}}
securityContext: {{ .securityContext | default $usual | toJson }}
{{- end }}

{{- define "topk.container" -}}
image: {{ .Values.image | quote }}
imagePullPolicy: {{ .Values.imagePullPolicy }}
{{ include "topk.restricted" .Values }}
{{- end }}

{{/* Takes a list, and writes it as further entries of one. */}}
{{- define "topk.entries" -}}
{{- range . }}
- {{ toJson . }}
{{- end }}
{{- end }}

{{/* What users' code sees, on a worker and where the study is checked. */}}
{{- define "topk.codeVariables" -}}
{{- range $variable, $value := .Values.workers.env }}
- name: {{ quote $variable }}
  value: {{ kindIs "string" $value | ternary $value (toJson $value) | quote }}
{{- end }}
{{- end }}

{{/*
Takes a workload's kind and name, and has Helm delete it before the upgrade, which then makes it anew.
Helm deletes an object that has a hook's name before it creates the hook, and deletes the hook after.
*/}}
{{- define "topk.recreate" -}}
apiVersion: apps/v1
kind: {{ index . 0 }}
metadata:
  name: {{ index . 1 }}
  annotations:
    helm.sh/hook: pre-upgrade
    helm.sh/hook-weight: "10"
    helm.sh/hook-delete-policy: before-hook-creation,hook-succeeded
spec:
  replicas: 0
  {{- if eq (index . 0) "StatefulSet" }}
  serviceName: none
  {{- end }}
  selector:
    matchLabels: {topk-placeholder: {{ index . 1 }}}
  template:
    metadata:
      labels: {topk-placeholder: {{ index . 1 }}}
    spec:
      securityContext: {runAsNonRoot: true, seccompProfile: {type: RuntimeDefault}}
      containers:
        - name: none
          image: none
          {{- include "topk.restricted" dict | nindent 10 }}
{{- end }}

{{/* Takes a quantity such as 2Gi, and gives its megabytes. */}}
{{- define "topk.megabytes" -}}
{{- $units := dict "M" 1 "Mi" 1.048576 "G" 1000 "Gi" 1073.74 "T" 1000000 "Ti" 1099511 }}
{{- mulf (regexFind "^[0-9.]+" . | float64) (get $units (regexFind "[A-Za-z]+$" .)) | int }}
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
