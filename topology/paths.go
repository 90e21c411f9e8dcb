package topology

import (
	"cmp"
	"math"

	"github.com/emirpasic/gods/trees/binaryheap"
)

// Length measures a link for [Graph.Toward]. It must be positive; an infinite length takes the link out.
type Length func(link int) float64

// ByHops measures links by their Hops.
func (g *Graph) ByHops(link int) float64 { return float64(g.Links[link].Hops) }

// ByWeight measures links by their Weight.
func (g *Graph) ByWeight(link int) float64 { return g.Links[link].Weight }

// Tree holds a shortest path from every node to its nearest target.
type Tree struct {
	// Distance is infinite where no target can be reached.
	Distance []float64
	// Next is the first arc of each path, and NoArc at a target or where there is none.
	Next []Arc

	graph *Graph
}

type frontierNode struct {
	distance float64
	node     NodeID
}

// Toward finds the shortest paths to the nearest of the targets by Dijkstra's
// algorithm, in O(links · log nodes). Among equal paths a node takes the one
// through the neighbour nearest a target, then through the lowest id.
func (g *Graph) Toward(length Length, targets ...NodeID) *Tree {
	tree := &Tree{make([]float64, len(g.Nodes)), make([]Arc, len(g.Nodes)), g}
	for node := range g.Nodes {
		tree.Distance[node], tree.Next[node] = math.Inf(1), NoArc
	}
	frontier := binaryheap.NewWith(func(a, b any) int {
		x, y := a.(frontierNode), b.(frontierNode)
		return cmp.Or(cmp.Compare(x.distance, y.distance), cmp.Compare(x.node, y.node))
	})
	for _, target := range targets {
		tree.Distance[target] = 0
		frontier.Push(frontierNode{0, target})
	}
	for !frontier.Empty() {
		top, _ := frontier.Pop()
		nearest := top.(frontierNode)
		if nearest.distance > tree.Distance[nearest.node] {
			continue
		}
		for _, arc := range g.Arcs(nearest.node) {
			neighbour, distance := g.Head(arc), nearest.distance+length(arc.Link())
			if distance < tree.Distance[neighbour] {
				tree.Distance[neighbour], tree.Next[neighbour] = distance, arc.Reverse()
				frontier.Push(frontierNode{distance, neighbour})
			}
		}
	}
	return tree
}

// Reaches reports whether a target can be reached from a node.
func (t *Tree) Reaches(from NodeID) bool { return !math.IsInf(t.Distance[from], 1) }

// Path returns the nodes from one to its nearest target, both included, or nil.
func (t *Tree) Path(from NodeID) []NodeID {
	if !t.Reaches(from) {
		return nil
	}
	path := []NodeID{from}
	for t.Next[from] != NoArc {
		from = t.graph.Head(t.Next[from])
		path = append(path, from)
	}
	return path
}
