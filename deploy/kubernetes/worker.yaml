# Runs the machines. On SIGTERM it hands its sessions to the other workers, within 20 seconds.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: sorcerer-worker
spec:
  selector:
    matchLabels: {app: sorcerer, role: worker}
  template:
    metadata:
      labels: {app: sorcerer, role: worker}
    spec:
      containers:
        - name: sorcerer
          args: [serve, --role=worker]
          resources:
            requests: {cpu: "1", memory: 1Gi}
            limits: {memory: 1Gi}
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: sorcerer-worker
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: sorcerer-worker}
  minReplicas: 2
  maxReplicas: 20
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: {type: Utilization, averageUtilization: 60}
  behavior:
    scaleDown:
      # A break between lessons is no reason to move everyone's machine.
      stabilizationWindowSeconds: 900
      policies:
        - {type: Pods, value: 1, periodSeconds: 60}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: sorcerer-worker
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app: sorcerer, role: worker}
