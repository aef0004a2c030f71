{{- /* What the schema cannot say, or not with the remedy. */}}
{{- if not .Values.image }}
{{- fail "Name your image with --set image=REGISTRY/topk:VERSION. The project's Dockerfile builds it." }}
{{- end }}
{{- if not (regexMatch "^[a-z][a-z0-9-]{0,39}$" .Release.Name) }}
{{- fail "The release's name goes into host names. It must start with a letter, and have at most 40 letters, digits and hyphens." }}
{{- end }}
{{- if and .Values.study (not (contains ":" .Values.study)) }}
{{- fail "'study' takes the file's text, and not its name: use --set-file study=FILE." }}
{{- end }}
{{- if and .Values.files (not .Values.study) }}
{{- fail "'files' go with a study: add --set-file study=FILE." }}
{{- end }}
{{- if regexMatch "://[^/@]*:[^/@]*@|[?&]password=" .Values.database.url }}
{{- fail "database.url holds a password, which anyone who may list pods could read. Put it in a Secret, and name that in database.passwordSecret.name." }}
{{- end }}
{{- if and (not .Values.database.url) (or .Values.database.passwordSecret.name .Values.database.ca) }}
{{- fail "database.passwordSecret and database.ca are for an outside database: set database.url too." }}
{{- end }}
{{- if and .Values.keda.enabled (not .Values.prometheus.enabled) }}
{{- fail "KEDA reads the backlog from Prometheus: set prometheus.enabled too." }}
{{- end }}
{{- if gt (int .Values.keda.minWorkers) (int .Values.keda.maxWorkers) }}
{{- fail "keda.minWorkers is above keda.maxWorkers." }}
{{- end }}
