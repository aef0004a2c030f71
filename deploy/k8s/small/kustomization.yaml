# One coordinator, two workers, and PostgreSQL on a volume.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: topk
resources:
  - ../base
  - postgres.yaml

images:
  - {name: topk, newName: topk, newTag: 0.4.0}

replicas:
  - {name: worker, count: 2}

configMapGenerator:
  - name: cluster
    literals:
      - TOPK_STORE=postgres://topk@database/topk
      - TOPK_SEEDS=coordinator-0.coordinators:2552
