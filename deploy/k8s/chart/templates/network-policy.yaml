{{- $coordinators := include "topk.labels" (list . "coordinator") }}
# Nothing reaches a pod of this release, but for what its other policies allow.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: {{ .Release.Name }}-closed
  {{- include "topk.metadata" (list . "coordinator") | nindent 2 }}
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: topk, app.kubernetes.io/instance: {{ quote .Release.Name }}}
  policyTypes: [Ingress]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: {{ .Release.Name }}-coordinator
  {{- include "topk.metadata" (list . "coordinator") | nindent 2 }}
spec:
  podSelector:
    matchLabels: {{ $coordinators }}
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels: {{ $coordinators }}
        - podSelector:
            matchLabels: {{ include "topk.labels" (list . "worker") }}
      ports:
        - port: 2552
    - from:
        - podSelector:
            matchLabels: {{ include "topk.labels" (list . "submit") }}
        - namespaceSelector:
            matchLabels: {topk-client: "true"}
        {{- if .Values.prometheus.enabled }}
        - namespaceSelector:
            matchLabels: {kubernetes.io/metadata.name: {{ quote .Values.prometheus.namespace }}}
        {{- end }}
      ports:
        - port: 8080
