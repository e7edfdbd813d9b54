# Merged into each Deployment.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: every-role
spec:
  strategy:
    rollingUpdate: {maxSurge: 1, maxUnavailable: 0}
  template:
    spec:
      terminationGracePeriodSeconds: 40
      automountServiceAccountToken: false
      # Kubernetes would otherwise set SORCERER_PORT to the address of the Service.
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        fsGroup: 10001
        seccompProfile: {type: RuntimeDefault}
      containers:
        - name: sorcerer
          image: sorcerer-lab:0.2.0
          envFrom:
            - configMapRef: {name: sorcerer}
            - secretRef: {name: sorcerer}
          env:
            - name: SORCERER_NAME
              valueFrom:
                fieldRef: {fieldPath: metadata.name}
            - name: SORCERER_ADVERTISE
              valueFrom:
                fieldRef: {fieldPath: status.podIP}
          ports:
            - {name: https, containerPort: 8443}
          startupProbe:
            httpGet: {scheme: HTTPS, port: https, path: /q/health/live}
            periodSeconds: 2
            failureThreshold: 90
          # Being cut off from PostgreSQL or Kafka makes a process unready. A restart would not help, so it stays live.
          livenessProbe:
            httpGet: {scheme: HTTPS, port: https, path: /q/health/live}
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {scheme: HTTPS, port: https, path: /q/health/ready}
            periodSeconds: 5
            timeoutSeconds: 5
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - {name: tls, mountPath: /etc/sorcerer/tls, readOnly: true}
            - {name: scratch, mountPath: /tmp}
      volumes:
        - name: tls
          secret: {secretName: sorcerer-tls}
        - name: scratch
          emptyDir: {}
