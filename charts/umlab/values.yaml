# One image serves the operator, the cells and the proxies. None is published:
# build it from the Dockerfile, and put it where your nodes can get it.
image:
  repository: localhost/umlab
  tag: dev
  pullPolicy: IfNotPresent

# For the operator's pod. Cells and proxies use those of the default
# ServiceAccount in their own namespace.
imagePullSecrets: []

# The pods of SDR cells: see docs/devices.md. Build the image from config/osmo-trx.
sdr:
  image: localhost/umlab-osmo-trx:dev
  trxCPU: "1"
  cellCPU: 500m

# Offers USB radios and serial modems to pods: see docs/devices.md.
devicePlugin:
  enabled: false
  # An existing namespace that allows hostPath volumes. The default is the release's.
  namespace: ""
  # rules, names, networkRadios and serialPorts.
  config: {}
  # Replaces the image above, for one that also has the rules' prepare commands.
  image: ""
  nodeSelector: {}
  tolerations:
    - {key: umlab.dev/bench, operator: Exists}
  resources:
    requests: {cpu: 10m, memory: 32Mi}
    limits: {memory: 256Mi}
  # Where these are on the nodes.
  hostPaths: {sysfs: /sys, dev: /dev, sockets: /var/lib/kubelet/device-plugins}

# Only the leader works; the others stand by.
replicas: 1

# The only namespaces in which the operator works, and has rights. None is all.
watchNamespaces: []
# ClusterRoles to view and to edit umlab's resources. They join the stock view, edit and admin roles.
userRoles: true

# How many runs may have pods at once. 0 is no limit.
maxConcurrentRuns: 8

# How long a run waits for its turn. A run's spec.timeouts replaces this and the next two.
queueTimeout: 24h
# How long a run may take from its turn to its verdict.
runTimeout: 24h
# How long a run waits for a missing Cell or MobileStation, and then for its pods.
startTimeout: 5m
# How long a run bears with an unreachable MS proxy.
proxyTimeout: 1m

networkPolicy:
  enabled: true
  # The namespaces that hold runs, if watchNamespaces does not name them. They must exist.
  # In any other, every pod of the cluster can reach a handset's port, which has no authentication.
  namespaces: []
  # Egress rules, for a proxy's way to a networked modem, its hooks or an osmocom.address,
  # and for a cell's way to a networked radio.
  proxyEgress: []
  cellEgress: []

metrics:
  # Needs the Prometheus Operator's CRDs.
  serviceMonitor: {enabled: false, labels: {}}
  # A ConfigMap for Grafana's dashboard sidecar.
  dashboard: {enabled: false, labels: {grafana_dashboard: "1"}}

# The rest is for the operator's pod.
resources:
  requests: {cpu: 50m, memory: 64Mi}
  limits: {memory: 512Mi}
nodeSelector: {}
tolerations: []
