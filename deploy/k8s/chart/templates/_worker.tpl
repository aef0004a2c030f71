{{- define "topk.workerPod" -}}
{{- $workers := .Values.workers -}}
metadata:
  {{- include "topk.podMetadata" (list . "worker" $workers) | nindent 2 }}
spec:
  {{- include "topk.pod" . | nindent 2 }}
  {{- include "topk.account" . | indent 2 }}
  {{- include "topk.placement" $workers | indent 2 }}
  terminationGracePeriodSeconds: 30
  containers:
    - name: worker
      {{- include "topk.container" . | nindent 6 }}
      command: [topk, worker]
      args:
        {{- include "topk.nodeArguments" . | nindent 8 }}
        {{- if .Values.stopWhenDone }}
        - --until-done
        {{- if .Values.study }}
        - --tag={{ include "topk.tag" . }}
        {{- end }}
        {{- end }}
        {{- with $workers.threads }}
        - --threads={{ int . }}
        {{- end }}
        {{- if or (eq (toString $workers.allowCode) "true") (include "topk.hasCode" .) }}
        - --allow-code
        {{- end }}
      {{- with $workers.envFrom }}
      envFrom: {{ toJson . }}
      {{- end }}
      env:
        - name: TOPK_SEEDS
          value: {{ include "topk.seeds" . }}
        {{- include "topk.codeVariables" . | indent 8 }}
        - {name: TOPK_VIA, value: {{ .Release.Name }}-cluster}
      ports:
        - {name: http, containerPort: 8080}
      {{- include "topk.probes" . | nindent 6 }}
      resources: {{ toJson $workers.resources }}
      volumeMounts:
        - {name: tls, mountPath: /mnt/tls, readOnly: true}
        - {name: tmp, mountPath: /tmp}
        {{- include "topk.entries" $workers.volumeMounts | indent 8 }}
  volumes:
    {{- include "topk.nodeVolumes" . | nindent 4 }}
    {{- include "topk.entries" $workers.volumes | indent 4 }}
{{- end }}
