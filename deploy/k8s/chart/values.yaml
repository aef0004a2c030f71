# Required: an image built from the Dockerfile, such as registry.example/topk:0.4.0. For Python, build its target `python`.
image: ""
imagePullPolicy: IfNotPresent
imagePullSecrets: []

# --set-file study=study.yaml. It is named after the release, unless it has a name. With none, the cluster waits for `topk run --server`.
study: ""

# The code and graphs that the study names, as UTF-8 text: --set-file files.models.py=models.py
files: {}

# Or all of its folder, with files of any kind: --set-file folder=<(tar -cz -C FOLDER . | base64)
folder: ""

# Tries the study and its code before anything else is changed, and fails the install or upgrade if it is broken.
checkStudy: true

# Workers end when no study has work left, and come back with each upgrade.
stopWhenDone: false

# Posts JSON there when a study ends, stalls or is replaced. Or name a Secret that has the address under the key `url`.
notify: {url: "", existingSecret: ""}

# For every object and pod.
commonLabels: {}
commonAnnotations: {}

# For topk's pods. With `create`, the name is by default the release's.
serviceAccount: {create: false, name: "", annotations: {}}

# For topk's pods and containers. Each replaces the chart's own as a whole: the restricted standard, under user 1654.
# On OpenShift, give {runAsNonRoot: true, seccompProfile: {type: RuntimeDefault}} here and for the database.
podSecurityContext: {}
securityContext: {}

coordinators:
  # 1 or 3. With 3, work goes on while one is away.
  replicas: 1
  resources:
    requests: {cpu: 250m, memory: 512Mi}
    limits: {cpu: "2", memory: 1Gi}
  nodeSelector: {}
  tolerations: []
  # By default they keep to different nodes where they can.
  affinity: {}
  podLabels: {}
  podAnnotations: {}
  envFrom: []
  volumes: []
  volumeMounts: []

workers:
  replicas: 2
  # The limits set a worker's threads, and the largest trial that it is given. For a large campaign, request nearly all of them.
  resources:
    requests: {cpu: 500m, memory: 1Gi}
    limits: {cpu: "2", memory: 2Gi}
  # 0 takes them from the CPU limit.
  threads: 0
  # Runs the code of any study that is submitted. It is also on once `files` or `folder` have brought code, unless this is `never`.
  allowCode: false
  # Variables for users' code. The pods that check and submit the study get these too, and the envFrom and volumes below.
  env: {}
  nodeSelector: {}
  tolerations: []
  affinity: {}
  podLabels: {}
  podAnnotations: {}
  envFrom: []
  volumes: []
  volumeMounts: []

# The pods that check the study, which runs its code, and submit it.
submit:
  podLabels: {}
  podAnnotations: {}
  resources:
    requests: {cpu: 100m, memory: 256Mi}
    limits: {cpu: "1", memory: 512Mi}

database:
  # An outside database, such as postgres://topk@db.example/topk?sslmode=verify-full. With none, `builtIn` is started.
  url: ""
  # The Secret that holds its password.
  passwordSecret: {name: "", key: password}
  # The certificate of its authority: --set-file database.ca=ca.crt
  ca: ""
  builtIn:
    image: postgres:17
    # These two cannot be changed by an upgrade.
    size: 20Gi
    storageClass: ""
    resources:
      requests: {cpu: 100m, memory: 256Mi}
      limits: {cpu: "2", memory: 1Gi}
    nodeSelector: {}
    tolerations: []
    affinity: {}
    podLabels: {}
    podAnnotations: {}
    podSecurityContext: {}
    securityContext: {}

# A Secret with the files of `topk secrets`, in place of the one that the chart makes.
# Tools that only render the chart, as Argo CD does, need it: they cannot see the earlier Secret, and would replace it.
existingSecret: ""

# A PodMonitor, for the Prometheus Operator.
prometheus:
  enabled: false
  # Its pods may reach the API.
  namespace: monitoring
  # Those by which your Prometheus selects monitors.
  labels: {}
  # Alerts for a stall, for failed trials and for a coordinator that is down.
  rules: {enabled: false, stallSeconds: 900}

# Scales the workers on the backlog, in place of workers.replicas. It needs KEDA, and `prometheus`.
keda:
  enabled: false
  prometheusUrl: http://prometheus-operated.monitoring:9090
  minWorkers: 0
  maxWorkers: 100
  coreSecondsPerWorker: 600
