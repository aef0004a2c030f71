apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - namespace.yaml
  - coordinator.yaml
  - worker.yaml
  - submit.yaml
  - network-policy.yaml

patches:
  - path: restricted.yaml
    target: {kind: StatefulSet|Deployment}

configMapGenerator:
  - name: study
    files: [study.yaml]

# `topk secrets deploy/k8s/base/secrets` makes these files. They are never committed.
secretGenerator:
  - name: tls
    files: [secrets/ca.crt, secrets/tls.crt, secrets/tls.key]
  - name: credentials
    files: [secrets/token, secrets/database-password]
