version: 1
replications: 5
topology: {kind: tree, branching: 2, height: 4}
catalog:
  contents: 2000
  size: {kind: uniform, min: 1, max: 1000}
workload: {kind: zipf, alpha: 0.8, requests: 100000, warmup: 50000}
cache: {capacity: 1%}
sweep:
  policy: [lce, lcd, prefer-small, {kind: prefer-small, scale: 300}]
