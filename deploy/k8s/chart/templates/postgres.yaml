{{- if not .Values.database.url }}
{{- $name := printf "%s-postgres" .Release.Name }}
{{- $labels := include "topk.labels" (list . "postgres") }}
{{- $postgres := .Values.database.builtIn }}
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: {{ $name }}
  {{- include "topk.metadata" (list . "postgres") | nindent 2 }}
spec:
  serviceName: {{ .Release.Name }}-database
  # Under OrderedReady, a pod that never becomes ready is not replaced, so no upgrade could mend it.
  podManagementPolicy: Parallel
  selector:
    matchLabels: {{ $labels }}
  template:
    metadata:
      {{- include "topk.podMetadata" (list . "postgres" $postgres) | nindent 6 }}
    spec:
      automountServiceAccountToken: false
      {{- $usual := dict "runAsNonRoot" true "runAsUser" 999 "runAsGroup" 999 "fsGroup" 999 "fsGroupChangePolicy" "OnRootMismatch" }}
      securityContext: {{ $postgres.podSecurityContext | default (set $usual "seccompProfile" (dict "type" "RuntimeDefault")) | toJson }}
      {{- with .Values.imagePullSecrets }}
      imagePullSecrets: {{ toJson . }}
      {{- end }}
      {{- include "topk.placement" $postgres | indent 6 }}
      containers:
        - name: postgres
          image: {{ quote $postgres.image }}
          {{- include "topk.restricted" $postgres | nindent 10 }}
          env:
            - {name: POSTGRES_USER, value: topk}
            # A volume's root has lost+found, which initdb refuses.
            - {name: PGDATA, value: /var/lib/postgresql/data/topk}
            - name: POSTGRES_PASSWORD
              valueFrom: {secretKeyRef: {name: {{ include "topk.secret" . }}, key: database-password}}
          ports:
            - {name: postgres, containerPort: 5432}
          readinessProbe:
            exec: {command: [pg_isready, -h, 127.0.0.1, -U, topk]}
            periodSeconds: 5
          resources: {{ toJson $postgres.resources }}
          volumeMounts:
            - {name: data, mountPath: /var/lib/postgresql/data}
            - {name: sockets, mountPath: /var/run/postgresql}
            - {name: tmp, mountPath: /tmp}
      volumes:
        - {name: sockets, emptyDir: {}}
        - {name: tmp, emptyDir: {}}
  # The claim is no part of the release, so uninstalling leaves it.
  volumeClaimTemplates:
    - apiVersion: v1
      kind: PersistentVolumeClaim
      metadata: {name: data}
      spec:
        accessModes: [ReadWriteOnce]
        {{- with $postgres.storageClass }}
        storageClassName: {{ quote . }}
        {{- end }}
        resources:
          requests: {storage: {{ $postgres.size }}}
---
# Not headless: its address outlives the pod, so a stale answer of the name server is still right.
apiVersion: v1
kind: Service
metadata:
  name: {{ .Release.Name }}-database
  {{- include "topk.metadata" (list . "postgres") | nindent 2 }}
spec:
  selector: {{ $labels }}
  ports:
    - {name: postgres, port: 5432}
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: {{ $name }}
  {{- include "topk.metadata" (list . "postgres") | nindent 2 }}
spec:
  podSelector:
    matchLabels: {{ $labels }}
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels: {{ include "topk.labels" (list . "coordinator") }}
      ports:
        - port: 5432
{{- /* The chart of 0.3.0 made it OrderedReady, which cannot be changed. Its claim stays, and the new pod starts only once the old one has gone. */}}
{{- if lookup "apps/v1" "StatefulSet" .Release.Namespace $name | dig "spec" "podManagementPolicy" "" | eq "OrderedReady" }}
---
{{ include "topk.recreate" (list "StatefulSet" $name) }}
{{- end }}
{{- end }}
