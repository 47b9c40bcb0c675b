apiVersion: apps/v1
kind: Deployment
metadata: {name: every-role}
spec:
  template:
    spec:
      # Kubernetes would set PELORUS_PORT to the address of the Service pelorus.
      enableServiceLinks: false
      automountServiceAccountToken: false
      terminationGracePeriodSeconds: 60
      securityContext: {runAsNonRoot: true, seccompProfile: {type: RuntimeDefault}}
      volumes:
        - {name: settings, configMap: {name: pelorus}}
        - {name: scratch, emptyDir: {}}
      containers:
        - name: pelorus
          env: [{name: PELORUS_CONFIG, value: /etc/pelorus/pelorus.yaml}]
          envFrom: [{secretRef: {name: pelorus}}]
          ports: [{name: http, containerPort: 8080}]
          volumeMounts:
            - {name: settings, mountPath: /etc/pelorus}
            - {name: scratch, mountPath: /tmp}
          securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]}}
          startupProbe: {httpGet: {path: /health/live, port: http}, periodSeconds: 5, failureThreshold: 60}
          livenessProbe: {httpGet: {path: /health/live, port: http}, timeoutSeconds: 10, failureThreshold: 6}
          readinessProbe: {httpGet: {path: /health/ready, port: http}, timeoutSeconds: 5}
