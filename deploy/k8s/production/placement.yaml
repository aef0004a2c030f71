# Losing one node must not take two coordinators.
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: coordinator
spec:
  template:
    spec:
      affinity:
        podAntiAffinity:
          requiredDuringSchedulingIgnoredDuringExecution:
            - topologyKey: kubernetes.io/hostname
              labelSelector:
                matchLabels: {app: coordinator}
---
# Spot nodes as GKE, EKS, Karpenter and AKS mark them. Any one term is enough.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: worker
spec:
  template:
    spec:
      tolerations:
        - {key: cloud.google.com/gke-spot, operator: Exists, effect: NoSchedule}
        - {key: kubernetes.azure.com/scalesetpriority, operator: Exists, effect: NoSchedule}
      affinity:
        nodeAffinity:
          requiredDuringSchedulingIgnoredDuringExecution:
            nodeSelectorTerms:
              - matchExpressions: [{key: cloud.google.com/gke-spot, operator: In, values: ["true"]}]
              - matchExpressions: [{key: eks.amazonaws.com/capacityType, operator: In, values: [SPOT]}]
              - matchExpressions: [{key: karpenter.sh/capacity-type, operator: In, values: [spot]}]
              - matchExpressions: [{key: kubernetes.azure.com/scalesetpriority, operator: In, values: [spot]}]
