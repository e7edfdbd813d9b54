# Labs, members and assignments.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: sorcerer-classroom
spec:
  replicas: 2
  selector:
    matchLabels: {app: sorcerer, role: classroom}
  template:
    metadata:
      labels: {app: sorcerer, role: classroom}
    spec:
      containers:
        - name: sorcerer
          args: [serve, --role=classroom]
          resources:
            requests: {cpu: "250m", memory: 1Gi}
            limits: {memory: 1Gi}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: sorcerer-classroom
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app: sorcerer, role: classroom}
