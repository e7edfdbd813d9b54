# kubectl apply -k deploy/kubernetes, once the three secrets in docs/deploying.md exist.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: sorcerer
resources:
  - settings.yaml
  - gateway.yaml
  - worker.yaml
  - tokenizer.yaml
  - classroom.yaml
  - archiver.yaml
patches:
  - path: every-role.yaml
    target: {kind: Deployment}
