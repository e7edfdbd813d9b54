# Any option of `sorcerer serve --help` can be set here.
apiVersion: v1
kind: ConfigMap
metadata:
  name: sorcerer
data:
  SORCERER_PUBLIC_URL: https://sorcerer.example
  SORCERER_PORT: "8443"
  SORCERER_TLS_CERT: /etc/sorcerer/tls/tls.crt
  SORCERER_TLS_KEY: /etc/sorcerer/tls/tls.key
