package energy

import (
	"math"
	"slices"

	"github.com/icnsim/icnsim/topology"
)

// siting is one content's uncapacitated facility location problem: which
// copies to open, given what each costs and what each want would pay to use it.
type siting struct {
	// candidates are the nodes that some want might use. Only their rows are filled.
	candidates []topology.NodeID
	listed     []bool    // by node
	opening    []float64 // by node
	unserved   []float64 // by want: its cost with no copy
	table      []float64 // by node and then want

	open []topology.NodeID
	rest []float64
}

func (s *siting) reset(nodes, wants int) {
	resize := func(list []float64, n int) []float64 { return slices.Grow(list[:0], n)[:n] }
	s.opening, s.table = resize(s.opening, nodes), resize(s.table, nodes*wants)
	s.unserved, s.rest = resize(s.unserved, wants), resize(s.rest, wants)
	s.candidates, s.listed = s.candidates[:0], append(s.listed[:0], make([]bool, nodes)...)
}

// list makes a node a candidate, and returns its row.
func (s *siting) list(node topology.NodeID, opening float64) []float64 {
	row := s.serving(node)
	if !s.listed[node] {
		s.candidates, s.listed[node], s.opening[node] = append(s.candidates, node), true, opening
		for w := range row {
			row[w] = math.Inf(1)
		}
	}
	return row
}

func (s *siting) serving(node topology.NodeID) []float64 {
	wants := len(s.unserved)
	return s.table[int(node)*wants:][:wants]
}

// improve opens, closes or moves one copy at a time, the best first, until no
// such step helps. A step takes O(copies · candidates · wants). The result is valid until the next call.
func (s *siting) improve(start []topology.NodeID) []topology.NodeID {
	s.open = slices.DeleteFunc(append(s.open[:0], start...), func(node topology.NodeID) bool { return !s.listed[node] })
	for {
		least := s.without(topology.NoNode) * (1 - 1e-9)
		closed, opened := topology.NoNode, topology.NoNode
		for i := -1; i < len(s.open); i++ {
			closing := topology.NoNode
			if i >= 0 {
				closing = s.open[i]
			}
			cost := s.without(closing)
			opening, saving := s.bestOpening()
			if cost-saving < least {
				least, closed, opened = cost-saving, closing, opening
			}
		}
		if closed == opened {
			return s.open
		}
		s.open = slices.DeleteFunc(s.open, func(node topology.NodeID) bool { return node == closed })
		if opened != topology.NoNode {
			s.open = append(s.open, opened)
		}
	}
}

// without returns the cost of the open copies but one, and leaves each want's part in rest.
func (s *siting) without(closed topology.NodeID) (cost float64) {
	copy(s.rest, s.unserved)
	for _, node := range s.open {
		if node == closed {
			continue
		}
		cost += s.opening[node]
		for w, serving := range s.serving(node) {
			if serving < s.rest[w] {
				s.rest[w] = serving
			}
		}
	}
	for _, part := range s.rest {
		cost += part
	}
	return cost
}

// bestOpening finds the copy that saves the most on rest, if any saves.
func (s *siting) bestOpening() (best topology.NodeID, most float64) {
	best = topology.NoNode
	for _, node := range s.candidates {
		saving := -s.opening[node]
		for w, serving := range s.serving(node) {
			if serving < s.rest[w] {
				saving += s.rest[w] - serving
			}
		}
		if saving > most {
			best, most = node, saving
		}
	}
	return best, most
}
