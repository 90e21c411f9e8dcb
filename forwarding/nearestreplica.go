package forwarding

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/icnsim/icnsim/topology"
	"github.com/icnsim/icnsim/workload"
)

func init() {
	Register("nearest-replica", "Go straight to the closest copy, as an oracle would know it (Rossini and Rossi, 2014)", nearestReplica{})
}

type nearestReplica struct{}

func (nearestReplica) Build(env Env) (Strategy, error) {
	caches, err := env.detourTargets()
	finder := &replicaFinder{Env: env, caches: caches, ties: env.Streams.Rand("nearest-replica")}
	return Strategy{Steer: finder.steer}, err
}

type replicaFinder struct {
	Env
	caches     []topology.NodeID
	ties       *rand.Rand
	byDistance [][]topology.NodeID // the caches, nearest first, for each consumer
	fibVersion int
}

// steer takes time in proportion to the caches nearer than the copy. A cache
// wins a tie with a producer, and ties between caches are drawn at random.
func (f *replicaFinder) steer(consumer topology.NodeID, name workload.Name) Detour {
	distance := f.FIB.treeTo(consumer).Distance
	reach := f.FIB.trees[f.FIB.Match(name)].Distance[consumer]
	nearest, found := topology.NoNode, 0
	for _, node := range f.nearestFirst(consumer) {
		if distance[node] > reach && !sameCost(distance[node], reach) {
			break
		}
		if f.Stores[node].Contains(name) {
			reach = distance[node]
			if found++; f.ties.IntN(found) == 0 {
				nearest = node
			}
		}
	}
	return Detour{Via: nearest, Delivery: Retrace}
}

func (f *replicaFinder) nearestFirst(consumer topology.NodeID) []topology.NodeID {
	if f.fibVersion != f.FIB.version {
		f.byDistance, f.fibVersion = make([][]topology.NodeID, len(f.Graph.Nodes)), f.FIB.version
	}
	if f.byDistance[consumer] == nil {
		tree := f.FIB.treeTo(consumer)
		reachable := slices.DeleteFunc(slices.Clone(f.caches), func(node topology.NodeID) bool { return !tree.Reaches(node) })
		slices.SortStableFunc(reachable, func(a, b topology.NodeID) int { return cmp.Compare(tree.Distance[a], tree.Distance[b]) })
		f.byDistance[consumer] = reachable
	}
	return f.byDistance[consumer]
}
