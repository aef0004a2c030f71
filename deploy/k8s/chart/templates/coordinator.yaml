{{- $name := .Release.Name }}
{{- $labels := include "topk.labels" (list . "coordinator") }}
{{- $database := .Values.database }}
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: {{ $name }}-coordinator
  labels: {{ $labels }}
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
      labels: {{ $labels }}
    spec:
      {{- include "topk.pod" . | nindent 6 }}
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
      volumes:
        {{- include "topk.nodeVolumes" . | nindent 8 }}
        {{- if $database.ca }}
        - name: database-ca
          configMap: {name: {{ $name }}-database-ca}
        {{- end }}
---
# The seeds' names. They must resolve before the pods are ready, or the first cluster could never form.
apiVersion: v1
kind: Service
metadata:
  name: {{ $name }}-coordinators
  labels: {{ $labels }}
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: {{ $labels }}
  ports:
    - {name: cluster, port: 2552}
---
apiVersion: v1
kind: Service
metadata:
  name: {{ $name }}-api
  labels: {{ $labels }}
spec:
  selector: {{ $labels }}
  ports:
    - {name: http, port: 8080}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: {{ $name }}-coordinator
  labels: {{ $labels }}
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {{ $labels }}
{{- if $database.ca }}
---
apiVersion: v1
kind: ConfigMap
metadata:
  name: {{ $name }}-database-ca
  labels: {{ $labels }}
data:
  database-ca.crt: {{ toJson $database.ca }}
{{- end }}
