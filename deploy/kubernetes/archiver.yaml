# Relays the outbox to Kafka, and archives the topic.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: sorcerer-archiver
spec:
  replicas: 2
  selector:
    matchLabels: {app: sorcerer, role: archiver}
  template:
    metadata:
      labels: {app: sorcerer, role: archiver}
    spec:
      containers:
        - name: sorcerer
          args: [serve, --role=archiver, --kafka-config=/etc/sorcerer/kafka/client.properties]
          resources:
            requests: {cpu: "500m", memory: 1Gi}
            limits: {memory: 1Gi}
          volumeMounts:
            - {name: kafka, mountPath: /etc/sorcerer/kafka, readOnly: true}
      volumes:
        - name: kafka
          secret: {secretName: sorcerer-kafka}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: sorcerer-archiver
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app: sorcerer, role: archiver}
