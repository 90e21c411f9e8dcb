description: One LRU cache of 10,000 objects on the trace that make-trace.py writes
engine: instant
topology: line
workload: {kind: trace, path: zipf.oracleGeneral}
cache: {capacity: 10000}
