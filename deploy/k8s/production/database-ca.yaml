# Managed databases have private authorities, which the image does not trust.
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: coordinator
spec:
  template:
    spec:
      containers:
        - name: coordinator
          volumeMounts:
            - {name: database-ca, mountPath: /mnt/database-ca, readOnly: true}
      volumes:
        - name: database-ca
          configMap: {name: database-ca}
