# Keeps the program library.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: sorcerer-tokenizer
spec:
  replicas: 2
  selector:
    matchLabels: {app: sorcerer, role: tokenizer}
  template:
    metadata:
      labels: {app: sorcerer, role: tokenizer}
    spec:
      containers:
        - name: sorcerer
          args: [serve, --role=tokenizer]
          resources:
            requests: {cpu: "100m", memory: 1Gi}
            limits: {memory: 1Gi}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: sorcerer-tokenizer
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app: sorcerer, role: tokenizer}
