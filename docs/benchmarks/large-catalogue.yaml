description: A binary tree of 15 caches with a million slots each, and a billion contents
topology:
  kind: explicit
  nodes: [
    {name: s, role: server}, {name: r1}, {name: r2}, {name: r3},
    {name: r4}, {name: r5}, {name: r6}, {name: r7},
    {name: r8}, {name: r9}, {name: r10}, {name: r11},
    {name: r12}, {name: r13}, {name: r14}, {name: r15},
    {name: u8, role: user}, {name: u9, role: user}, {name: u10, role: user}, {name: u11, role: user},
    {name: u12, role: user}, {name: u13, role: user}, {name: u14, role: user}, {name: u15, role: user}]
  links: [
    {a: s, b: r1}, {a: r1, b: r2}, {a: r1, b: r3}, {a: r2, b: r4},
    {a: r2, b: r5}, {a: r3, b: r6}, {a: r3, b: r7}, {a: r4, b: r8},
    {a: r4, b: r9}, {a: r5, b: r10}, {a: r5, b: r11}, {a: r6, b: r12},
    {a: r6, b: r13}, {a: r7, b: r14}, {a: r7, b: r15}, {a: r8, b: u8},
    {a: r9, b: u9}, {a: r10, b: u10}, {a: r11, b: u11}, {a: r12, b: u12},
    {a: r13, b: u13}, {a: r14, b: u14}, {a: r15, b: u15}]
catalog: {contents: 1e9}
# Enough requests to fill every cache.
workload: {kind: zipf, alpha: 0.8, requests: 1.2e7}
cache: {capacity: 1e6}
