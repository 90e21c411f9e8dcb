# Fig. 3 of the paper behind ic-tree: the mean size of what each level holds, as
# popularity flattens. The flatter it is, the more size decides the order.
version: 1
description: What each level of the tree holds under IC, against the Zipf exponent
replications: 2
topology: {kind: tree, branching: 2, height: 7}
catalog:
  contents: 12800
  size: {kind: normal, mean: 500.5, stddev: 125.125, min: 1, max: 1000}
  unit: 1MB
workload: {kind: zipf, requests: 12800000, warmup: 6400000}
cache: {capacity: 64064, replacement: lru}
policy: ic
sweep:
  workload.alpha: [0.2, 0.4, 0.6, 0.8, 1.0, 1.2]
report:
  metrics: [hit_ratio, byte_hit_ratio, cost_external, cost_total]
  levels: true
