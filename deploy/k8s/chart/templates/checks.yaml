{{- /* What the schema cannot say, or not with the remedy. */}}
{{- if not .Values.image }}
{{- fail "Name your image with --set image=REGISTRY/topk:VERSION. The project's Dockerfile builds it." }}
{{- end }}
{{- if not (regexMatch "^[a-z][a-z0-9-]{0,39}$" .Release.Name) }}
{{- fail "The release's name goes into host names. It must start with a letter, and have at most 40 letters, digits and hyphens." }}
{{- end }}
{{- if regexMatch "^[^\\s:]+$" .Values.study }}
{{- fail "'study' takes the file's text, and not its name: use --set-file study=FILE." }}
{{- end }}
{{- if and (or .Values.files .Values.folder) (not .Values.study) }}
{{- fail "'files' and 'folder' go with a study: add --set-file study=FILE." }}
{{- end }}
{{- if and .Values.folder (not (hasPrefix "H4sI" .Values.folder)) }}
{{- fail "'folder' takes a gzipped tar archive in base64: --set-file folder=<(tar -cz -C FOLDER . | base64)" }}
{{- end }}
{{- $files := dict "the study" .Values.study }}
{{- include "topk.gatherFiles" (dict "tree" .Values.files "into" $files "prefix" "") }}
{{- $otherWay := "Install without the study and with workers.allowCode, and submit it with `topk run --server`." }}
{{- /* Helm keeps values and manifests together in one Secret of at most 1 MiB, and as JSON, which would alter other bytes. An archive does not shrink there. */}}
{{- if gt (add (values $files | join "" | len) (div (mul 3 (len (.Values.folder | default ""))) 2)) 300000 }}
{{- fail (printf "The study and its files are over 300 KB, or its folder over 200 KB, which is more than Helm can keep. %s" $otherWay) }}
{{- end }}
{{- range $path, $text := $files }}
{{- if regexMatch "\\x{FFFD}" $text }}
{{- fail (printf "%s is not UTF-8 text, which is all that Helm keeps whole. Pass it in 'folder'." $path) }}
{{- end }}
{{- if regexMatch "^/|(^|/)\\.\\." $path }}
{{- fail (printf "%s is outside the study's folder. %s" $path $otherWay) }}
{{- end }}
{{- end }}
{{- range $part := list "workers" "coordinators" }}
{{- with dig $part "resources" "limits" "memory" "" $.Values.AsMap }}
{{- if lt (include "topk.megabytes" . | int) 256 }}
{{- fail (printf "%s.resources.limits.memory is %s, and topk needs at least 256Mi to start and run a trial." $part .) }}
{{- end }}
{{- end }}
{{- end }}
{{- /* Not in the schema, whose message would show the address. */}}
{{- if not (dig "notify" "url" "" .Values.AsMap | regexMatch "^$|^https?://") }}
{{- fail "notify.url must start with http:// or https://." }}
{{- end }}
{{- if and .Values.stopWhenDone .Values.keda.enabled }}
{{- fail "stopWhenDone and keda.enabled both decide when workers go: choose one." }}
{{- end }}
{{- if and (dig "prometheus" "rules" "enabled" false .Values.AsMap) (not .Values.prometheus.enabled) }}
{{- fail "The rules need the metrics: set prometheus.enabled too." }}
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
