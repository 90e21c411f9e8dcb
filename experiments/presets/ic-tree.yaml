# Table II of Derakhshan, Timm-Giel and Agüero, "On Popularity- and Volume-based
# Reduction of Logistic Costs in ICN": one server, 126 caches and 128 users.
version: 1
description: LCE against interaction-based caching on the 12.8M-request tree
seed: 1
# One draw of the sizes moves the ratios by several percent, so compare means.
replications: 4
engine: packet
topology: {kind: tree, branching: 2, height: 7}
catalog:
  contents: 12800
  size: {kind: normal, mean: 500.5, stddev: 125.125, min: 1, max: 1000}
  unit: 1MB
# requests includes the warm-up; rate is for each user, in requests a second.
workload: {kind: zipf, alpha: 0.8, requests: 12800000, warmup: 6400000, rate: 1}
# 1% of the expected size of the catalogue.
cache: {capacity: 64064, replacement: lru}
cost: {internal: 1, external: 1}
sweep:
  policy: [lce, ic]
report:
  metrics: [hit_ratio, volume_ratio, cost_ratio, cost_total, mean_hops]
  levels: true
  published:
    - {source: "paper's Table III", where: [policy=lce], metric: hit_ratio, value: 0.258338}
    - {source: "paper's Table III", where: [policy=lce], metric: volume_ratio, value: 2.8846}
    - {source: "paper's Table III", where: [policy=lce], metric: cost_ratio, value: 10.0597}
    - {source: "paper's Table III", where: [policy=lce], metric: cost_total, value: 18366068869.4}
    - {source: "paper's Table III", where: [policy=ic], metric: hit_ratio, value: 0.364775}
    - {source: "paper's Table III", where: [policy=ic], metric: volume_ratio, value: 1.7044}
    - {source: "paper's Table III", where: [policy=ic], metric: cost_ratio, value: 4.9580}
    - {source: "paper's Table III", where: [policy=ic], metric: cost_total, value: 17037753407.8}
