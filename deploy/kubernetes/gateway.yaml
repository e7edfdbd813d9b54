# Holds the browsers' and clients' streams, and forwards calls to the other roles.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: sorcerer-gateway
spec:
  replicas: 2
  selector:
    matchLabels: {app: sorcerer, role: gateway}
  template:
    metadata:
      labels: {app: sorcerer, role: gateway}
    spec:
      containers:
        - name: sorcerer
          args: [serve, --role=gateway]
          resources:
            requests: {cpu: "1", memory: 1Gi}
            limits: {memory: 1Gi}
          lifecycle:
            # Lets the load balancer stop sending before the port closes. Open streams resume on another gateway.
            preStop:
              exec:
                command: [sleep, "5"]
---
# TLS passes through to the gateways, for gRPC and the page alike.
apiVersion: v1
kind: Service
metadata:
  name: sorcerer
spec:
  type: LoadBalancer
  # Keeps the clients' addresses, by which guesses at join codes are limited.
  externalTrafficPolicy: Local
  selector: {app: sorcerer, role: gateway}
  ports:
    - {name: https, port: 443, targetPort: https}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: sorcerer-gateway
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app: sorcerer, role: gateway}
