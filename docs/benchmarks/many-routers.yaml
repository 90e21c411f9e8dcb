description: 10,000 routers of 1,000 slots, each with a user; 10M contents and 10M requests
topology: {kind: barabasi-albert, routers: 10000}
catalog: {contents: 1e7}
workload: {kind: zipf, alpha: 0.8, requests: 1e7}
cache: {capacity: 1000}
