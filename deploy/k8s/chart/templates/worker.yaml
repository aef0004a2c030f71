{{- $labels := include "topk.labels" (list . "worker") }}
{{- $workers := .Values.workers }}
apiVersion: apps/v1
kind: Deployment
metadata:
  name: {{ .Release.Name }}-worker
  labels: {{ $labels }}
spec:
  {{- if not .Values.keda.enabled }}
  replicas: {{ int $workers.replicas }}
  {{- end }}
  selector:
    matchLabels: {{ $labels }}
  template:
    metadata:
      labels: {{ $labels }}
    spec:
      {{- include "topk.pod" . | nindent 6 }}
      {{- include "topk.placement" $workers | indent 6 }}
      terminationGracePeriodSeconds: 30
      containers:
        - name: worker
          {{- include "topk.container" . | nindent 10 }}
          command: [topk, worker]
          args:
            {{- include "topk.nodeArguments" . | nindent 12 }}
            {{- with $workers.threads }}
            - --threads={{ int . }}
            {{- end }}
            {{- if or $workers.allowCode (fromYaml .Values.study).code }}
            - --allow-code
            {{- end }}
          env:
            - name: TOPK_SEEDS
              value: {{ include "topk.seeds" . }}
            {{- range $variable, $value := $workers.env }}
            - name: {{ quote $variable }}
              value: {{ kindIs "string" $value | ternary $value (toJson $value) | quote }}
            {{- end }}
          ports:
            - {name: http, containerPort: 8080}
          {{- include "topk.probes" . | nindent 10 }}
          resources: {{ toJson $workers.resources }}
          volumeMounts:
            - {name: tls, mountPath: /mnt/tls, readOnly: true}
            - {name: tmp, mountPath: /tmp}
      volumes:
        {{- include "topk.nodeVolumes" . | nindent 8 }}
