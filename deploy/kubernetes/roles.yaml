# One Deployment for each role. kustomization.yaml adds what they share.
apiVersion: apps/v1
kind: Deployment
metadata: {name: pelorus-feeds}
spec:
  replicas: 1
  selector: {matchLabels: {app: pelorus, role: feeds}}
  template:
    metadata: {labels: {app: pelorus, role: feeds}}
    spec:
      containers:
        - name: pelorus
          image: pelorus:0.1.0
          args: [serve, --roles, feeds]
          resources: {requests: {cpu: "250m", memory: 1Gi}, limits: {memory: 1Gi}}
---
apiVersion: apps/v1
kind: Deployment
metadata: {name: pelorus-writers}
spec:
  replicas: 2
  selector: {matchLabels: {app: pelorus, role: writers}}
  template:
    metadata: {labels: {app: pelorus, role: writers}}
    spec:
      containers:
        - name: pelorus
          image: pelorus:0.1.0
          args: [serve, --roles, writers]
          resources: {requests: {cpu: "1", memory: 2Gi}, limits: {memory: 2Gi}}
---
apiVersion: apps/v1
kind: Deployment
metadata: {name: pelorus-analysis}
spec:
  replicas: 1
  selector: {matchLabels: {app: pelorus, role: analysis}}
  template:
    metadata: {labels: {app: pelorus, role: analysis}}
    spec:
      containers:
        - name: pelorus
          image: pelorus:0.1.0
          args: [serve, --roles, analysis]
          resources: {requests: {cpu: "1", memory: 3Gi}, limits: {memory: 3Gi}}
---
apiVersion: apps/v1
kind: Deployment
metadata: {name: pelorus-query}
spec:
  replicas: 2
  selector: {matchLabels: {app: pelorus, role: query}}
  template:
    metadata: {labels: {app: pelorus, role: query}}
    spec:
      containers:
        - name: pelorus
          image: pelorus:0.1.0
          args: [serve, --roles, query]
          resources: {requests: {cpu: "1", memory: 3Gi}, limits: {memory: 3Gi}}
---
apiVersion: v1
kind: Service
metadata: {name: pelorus}
spec:
  selector: {app: pelorus, role: query}
  ports: [{name: http, port: 80, targetPort: http}]
