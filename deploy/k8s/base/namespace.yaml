apiVersion: v1
kind: Namespace
metadata:
  name: topk
  labels:
    pod-security.kubernetes.io/enforce: restricted
