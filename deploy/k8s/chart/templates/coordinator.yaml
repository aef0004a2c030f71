{{- $name := .Release.Name }}
{{- $labels := include "topk.labels" (list . "coordinator") }}
{{- $database := .Values.database }}
{{- $notify := .Values.notify | default dict }}
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: {{ $name }}-coordinator
  {{- include "topk.metadata" (list . "coordinator") | nindent 2 }}
spec:
  serviceName: {{ $name }}-coordinators
  replicas: {{ .Values.coordinators.replicas }}
  # No pod is ready until the cluster has formed, so none may wait for another.
  podManagementPolicy: Parallel
  minReadySeconds: 5
  selector:
    matchLabels: {{ $labels }}
  template:
    metadata:
      {{- $pod := include "topk.podMetadata" (list . "coordinator" .Values.coordinators) | fromYaml }}
      {{- with $notify.url }}
      {{- $pod = merge (dict "annotations" (dict "checksum/notify" (sha256sum . | trunc 8))) $pod }}
      {{- end }}
      {{- toYaml $pod | nindent 6 }}
    spec:
      {{- include "topk.pod" . | nindent 6 }}
      {{- include "topk.account" . | indent 6 }}
      {{- include "topk.placement" .Values.coordinators | indent 6 }}
      {{- if not .Values.coordinators.affinity }}
      affinity:
        podAntiAffinity:
          preferredDuringSchedulingIgnoredDuringExecution:
            - weight: 100
              podAffinityTerm:
                topologyKey: kubernetes.io/hostname
                labelSelector:
                  matchLabels: {{ $labels }}
      {{- end }}
      terminationGracePeriodSeconds: 30
      containers:
        - name: coordinator
          {{- include "topk.container" . | nindent 10 }}
          command: [topk, coordinator]
          args:
            - --listen=:2552
            - --advertise=$(POD_NAME).{{ $name }}-coordinators
            {{- include "topk.nodeArguments" . | nindent 12 }}
          {{- with .Values.coordinators.envFrom }}
          envFrom: {{ toJson . }}
          {{- end }}
          env:
            - name: TOPK_SEEDS
              value: {{ include "topk.seeds" . }}
            - name: TOPK_STORE
              value: {{ $database.url | default (printf "postgres://topk@%s-database/topk" $name) | quote }}
            - name: POD_NAME
              valueFrom: {fieldRef: {fieldPath: metadata.name}}
            - name: TOPK_TOKEN
              valueFrom: {secretKeyRef: {name: {{ include "topk.secret" . }}, key: token}}
            {{- if not $database.url }}
            - name: PGPASSWORD
              valueFrom: {secretKeyRef: {name: {{ include "topk.secret" . }}, key: database-password}}
            {{- else if $database.passwordSecret.name }}
            - name: PGPASSWORD
              valueFrom: {secretKeyRef: {{ toJson $database.passwordSecret }}}
            {{- end }}
            {{- if $database.ca }}
            - {name: PGSSLROOTCERT, value: /mnt/database-ca/database-ca.crt}
            {{- end }}
            {{- if or $notify.url $notify.existingSecret }}
            - name: TOPK_NOTIFY
              valueFrom: {secretKeyRef: {name: {{ $notify.existingSecret | default (printf "%s-notify" $name) | quote }}, key: url}}
            {{- end }}
          ports:
            - {name: cluster, containerPort: 2552}
            - {name: http, containerPort: 8080}
          {{- include "topk.probes" . | nindent 10 }}
          resources: {{ toJson .Values.coordinators.resources }}
          volumeMounts:
            - {name: tls, mountPath: /mnt/tls, readOnly: true}
            - {name: tmp, mountPath: /tmp}
            {{- if $database.ca }}
            - {name: database-ca, mountPath: /mnt/database-ca, readOnly: true}
            {{- end }}
            {{- include "topk.entries" .Values.coordinators.volumeMounts | indent 12 }}
      volumes:
        {{- include "topk.nodeVolumes" . | nindent 8 }}
        {{- if $database.ca }}
        - name: database-ca
          configMap: {name: {{ $name }}-database-ca}
        {{- end }}
        {{- include "topk.entries" .Values.coordinators.volumes | indent 8 }}
---
# The seeds' names. They must resolve before the pods are ready, or the first cluster could never form.
apiVersion: v1
kind: Service
metadata:
  name: {{ $name }}-coordinators
  {{- include "topk.metadata" (list . "coordinator") | nindent 2 }}
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: {{ $labels }}
  ports:
    - {name: cluster, port: 2552}
---
# A pod's name leads to its old address for half a minute after a restart. This address outlives the pod, so workers try it too.
apiVersion: v1
kind: Service
metadata:
  name: {{ $name }}-cluster
  {{- include "topk.metadata" (list . "coordinator") | nindent 2 }}
spec:
  publishNotReadyAddresses: true
  selector: {{ $labels }}
  ports:
    - {name: cluster, port: 2552}
---
apiVersion: v1
kind: Service
metadata:
  name: {{ $name }}-api
  {{- include "topk.metadata" (list . "coordinator") | nindent 2 }}
spec:
  selector: {{ $labels }}
  ports:
    - {name: http, port: 8080}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: {{ $name }}-coordinator
  {{- include "topk.metadata" (list . "coordinator") | nindent 2 }}
spec:
  maxUnavailable: 1
  {{- if semverCompare ">=1.27.0-0" .Capabilities.KubeVersion.Version }}
  # No coordinator is ready while the database is down, and a node must drain all the same.
  unhealthyPodEvictionPolicy: AlwaysAllow
  {{- end }}
  selector:
    matchLabels: {{ $labels }}
{{- with $notify.url }}
---
apiVersion: v1
kind: Secret
metadata:
  name: {{ $name }}-notify
  {{- include "topk.metadata" (list $ "coordinator") | nindent 2 }}
data:
  url: {{ b64enc . }}
{{- end }}
{{- if $database.ca }}
---
apiVersion: v1
kind: ConfigMap
metadata:
  name: {{ $name }}-database-ca
  {{- include "topk.metadata" (list . "coordinator") | nindent 2 }}
data:
  database-ca.crt: {{ toJson $database.ca }}
{{- end }}
