# Three coordinators, an outside database, and workers on spot nodes where there are any.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: topk
resources:
  - ../base
  # With KEDA, add ../keda here and take the workers out of `replicas`.

images:
  - {name: topk, newName: topk, newTag: 0.4.0}

replicas:
  - {name: coordinator, count: 3}
  - {name: worker, count: 8}

configMapGenerator:
  - name: cluster
    literals:
      # Your database. Its password goes in base/secrets/database-password.
      - TOPK_STORE=postgres://topk@database.example/topk?sslmode=verify-full&sslrootcert=/mnt/database-ca/database-ca.crt
      - TOPK_SEEDS=coordinator-0.coordinators:2552,coordinator-1.coordinators:2552,coordinator-2.coordinators:2552
  - name: database-ca
    files: [database-ca.crt]

patches:
  - path: database-ca.yaml
  - path: placement.yaml
