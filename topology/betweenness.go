package topology

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"

	"golang.org/x/sync/errgroup"
)

const (
	// betweennessParts is fixed so that sums do not depend on the number of cores.
	betweennessParts = 32
	// maxBetweennessWork bounds nodes × links, at some minutes of work.
	maxBetweennessWork = 1e11
)

// Betweenness returns each node's betweenness centrality: its share of the
// shortest paths between all other pairs of nodes, from 0 to 1, with every link
// one step long. Brandes's algorithm takes O(nodes · links); it runs on all
// cores, once for the graph. Do not change the result.
func (g *Graph) Betweenness(ctx context.Context) ([]float64, error) {
	g.centralityLock.Lock()
	defer g.centralityLock.Unlock()
	if g.betweenness != nil {
		return g.betweenness, nil
	}
	n := len(g.Nodes)
	if float64(n)*float64(len(g.Links)) > maxBetweennessWork {
		return nil, fmt.Errorf("betweenness on %d nodes and %d links is over the limit of %g for their product; use a smaller network", n, len(g.Links), maxBetweennessWork)
	}
	folded := g.foldLeaves()
	var parts [betweennessParts][]float64
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for part := range parts {
		group.Go(func() error {
			parts[part] = make([]float64, n)
			search := brandes{core: folded, nodes: make([]brandesNode, n)}
			for source := part; source < n && ctx.Err() == nil; source += betweennessParts {
				if folded.weights[source] > 0 {
					search.addDependencies(NodeID(source), parts[part])
				}
			}
			return ctx.Err()
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	shares := make([]float64, n)
	orderedPairs := max(1, float64(n-1)*float64(n-2))
	for node := range n {
		for _, part := range parts {
			shares[node] += part[node]
		}
		if math.IsNaN(shares[node]) {
			return nil, errors.New("betweenness cannot count over 1e308 equally short paths between two nodes; use a smaller network")
		}
		shares[node] /= orderedPairs
	}
	g.betweenness = shares
	return shares, nil
}

// core is a graph without its leaves, such as users, which lie between no two
// nodes. Each other node stands for itself and its leaves.
type core struct {
	firstArc []int32
	heads    []NodeID
	weights  []float64 // 0 for a leaf
}

func (g *Graph) foldLeaves() core {
	isLeaf := func(node NodeID) bool {
		arcs := g.Arcs(node)
		return len(arcs) == 1 && len(g.Arcs(g.Head(arcs[0]))) > 1
	}
	c := core{firstArc: make([]int32, len(g.Nodes)+1), weights: make([]float64, len(g.Nodes))}
	for node := range NodeID(len(g.Nodes)) {
		if !isLeaf(node) {
			c.weights[node] = 1
			for _, arc := range g.Arcs(node) {
				if next := g.Head(arc); isLeaf(next) {
					c.weights[node]++
				} else {
					c.heads = append(c.heads, next)
				}
			}
		}
		c.firstArc[node+1] = int32(len(c.heads))
	}
	return c
}

type brandes struct {
	core
	nodes []brandesNode
	order []NodeID
}

type brandesNode struct {
	depth             int32 // from 1 at the source; 0 if not reached
	paths, dependency float64
}

func (b *brandes) neighbours(node NodeID) []NodeID {
	return b.heads[b.firstArc[node]:b.firstArc[node+1]]
}

func (b *brandes) addDependencies(source NodeID, sums []float64) {
	clear(b.nodes)
	b.nodes[source] = brandesNode{depth: 1, paths: 1}
	b.order = append(b.order[:0], source)
	for i := 0; i < len(b.order); i++ {
		here := b.nodes[b.order[i]]
		for _, id := range b.neighbours(b.order[i]) {
			next := &b.nodes[id]
			if next.depth == 0 {
				next.depth = here.depth + 1
				b.order = append(b.order, id)
			}
			if next.depth == here.depth+1 {
				next.paths += here.paths
			}
		}
	}
	others := 0.0 // the nodes reached, less the source and its leaves
	for i := len(b.order) - 1; i > 0; i-- {
		here, weight := b.nodes[b.order[i]], b.weights[b.order[i]]
		sums[b.order[i]] += b.weights[source] * here.dependency
		others += weight
		perPath := (weight + here.dependency) / here.paths
		for _, id := range b.neighbours(b.order[i]) {
			if previous := &b.nodes[id]; previous.depth == here.depth-1 {
				previous.dependency += previous.paths * perPath
			}
		}
	}
	// The source lies on every path to or from one of its leaves.
	leaves := b.weights[source] - 1
	sums[source] += leaves * (2*others + leaves - 1)
}
