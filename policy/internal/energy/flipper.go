package energy

import (
	"slices"

	"github.com/icnsim/icnsim/topology"
)

// flipper keeps the routing of [ledger.routeNearest] booked for one content
// while its copies are flipped. Wants are served in turn, so a flip leaves
// those before the first that it affects as they are. One that affects none
// costs O(wants).
type flipper struct {
	free    *ledger
	content *content
	holds   []bool // by node
	held    int
	// usable is, for each want, its routers and their paths that had room at the start.
	usable [][]source
	// rank is by node and then want: the index in usable, or -1.
	rank [][]int32

	flows []flow
	marks []mark // one for each want, after one for the start

	// What the last flip replaced, from the want firstChanged on.
	flipped      topology.NodeID
	firstChanged int
	oldFlows     []flow
	oldMarks     []mark
}

// mark is the running totals once a want has been served.
type mark struct {
	flows, overflow int
	hops            float64
	// tried is how far down its usable routers this want had to look.
	tried int32
}

func newFlipper(free *ledger, c *content, holds []bool) *flipper {
	f := &flipper{free: free, content: c, holds: holds, rank: make([][]int32, len(holds)), marks: []mark{{}}}
	for _, node := range free.roomFor(c) {
		f.rank[node] = slices.Repeat([]int32{-1}, len(c.wants))
	}
	f.held = len(f.copies(nil))
	for w, want := range c.wants {
		var usable []source
		for _, s := range want.routers {
			if f.rank[s.node] == nil {
				continue
			}
			s.paths = slices.DeleteFunc(slices.Clone(s.paths), func(p *path) bool { return free.fit(c, p, 1) == 0 })
			if len(s.paths) > 0 {
				f.rank[s.node][w], usable = int32(len(usable)), append(usable, s)
			}
		}
		f.usable = append(f.usable, usable)
	}
	f.routeFrom(0)
	return f
}

func (f *flipper) routeFrom(first int) {
	for w := first; w < len(f.usable); w++ {
		m, left, overflow := f.marks[w], f.content.wants[w].flows, 0
		for m.tried = 0; left > 0 && int(m.tried) < len(f.usable[w]); m.tried++ {
			if s := &f.usable[w][m.tried]; f.holds[s.node] {
				left, f.flows = f.free.fill(f.content, w, *s, left, f.flows)
			}
		}
		if left > 0 {
			overflow, f.flows = f.free.fallBack(f.content, w, left, f.flows)
		}
		for _, added := range f.flows[m.flows:] {
			m.hops += float64(added.count) * float64(added.path.Hops)
		}
		m.flows, m.overflow = len(f.flows), m.overflow+overflow
		f.marks = append(f.marks, m)
	}
}

// dropFrom releases the flows of a want and of all after it.
func (f *flipper) dropFrom(first int) {
	kept := f.marks[first].flows
	f.free.bookFlows(f.content, f.flows[kept:], release)
	f.flows, f.marks = f.flows[:kept], f.marks[:first+1]
}

func (f *flipper) toggle(node topology.NodeID) {
	if f.holds[node] = !f.holds[node]; f.holds[node] {
		f.held++
	} else {
		f.held--
	}
}

func (f *flipper) flip(node topology.NodeID) {
	f.toggle(node)
	first, ranks := 0, f.rank[node]
	for first < len(ranks) && (ranks[first] < 0 || ranks[first] >= f.marks[first+1].tried) {
		first++
	}
	f.flipped, f.firstChanged = node, first
	f.oldFlows = append(f.oldFlows[:0], f.flows[f.marks[first].flows:]...)
	f.oldMarks = append(f.oldMarks[:0], f.marks[first+1:]...)
	f.dropFrom(first)
	f.routeFrom(first)
}

// undo takes back the last flip.
func (f *flipper) undo() {
	f.toggle(f.flipped)
	f.dropFrom(f.firstChanged)
	f.free.bookFlows(f.content, f.oldFlows, take)
	f.flows, f.marks = append(f.flows, f.oldFlows...), append(f.marks, f.oldMarks...)
}

func (f *flipper) score() score {
	total := f.marks[len(f.marks)-1]
	return score{total.overflow, f.content.copyEnergy*float64(f.held) + f.content.hopEnergy*total.hops}
}

// copies appends the routers that hold the content.
func (f *flipper) copies(nodes []topology.NodeID) []topology.NodeID {
	for node, held := range f.holds {
		if held {
			nodes = append(nodes, topology.NodeID(node))
		}
	}
	return nodes
}

// close releases all the flows.
func (f *flipper) close() { f.dropFrom(0) }
