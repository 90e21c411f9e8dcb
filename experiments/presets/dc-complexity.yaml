# Fig. 7 of the paper behind dc-zipf: its worst cases (12) and (13) for one
# subproblem, beside the Newton steps taken for one and the time of a whole solve.
# Add --jobs 1 for times that do not disturb each other.
version: 1
description: The DC paper's complexity formulas beside measured steps and time (for solve)
seed: 1
replications: 3
topology: {kind: erdos-renyi, routers: 30, servers: 5, p: 0.1}
catalog: {contents: 100, size: 1}
workload: {kind: zipf, alpha: 1, requests: 200000, warmup: 0}
cache: {capacity: 10}
policy: dc
sweep:
  topology.users: [5, 10, 15, 20, 30, 40, 50]
report:
  metrics: [newton_steps, newton_bound, arithmetic_bound, seconds]
