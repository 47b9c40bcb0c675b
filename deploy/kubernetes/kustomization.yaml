# For an existing PostGIS and Kafka. docs/operations.md has the steps.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [roles.yaml]
images: [{name: pelorus, newName: pelorus, newTag: 0.1.0}]
configMapGenerator: [{name: pelorus, files: [pelorus.yaml]}]
patches: [{path: shared.yaml, target: {kind: Deployment}}]
