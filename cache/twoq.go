package cache

import "github.com/icnsim/icnsim/workload"

func init() {
	Register("2q", "Newcomers pass through a FIFO; those that return soon after enter an LRU (Johnson and Shasha, 1994)", twoQOptions{Entry: 0.25, Ghosts: 0.5})
}

type twoQOptions struct {
	Entry  float64 `key:"entry" above:"0" max:"1" doc:"the entry queue's share of the capacity"`
	Ghosts float64 `key:"ghosts" min:"0" max:"100" doc:"the size of the evicted items whose names are kept, as a share of the capacity"`
}

func (o twoQOptions) Build(env Env) (Replacement, error) {
	return &twoQ{ghosts: newGhosts(), entryLimit: share(env.Capacity, o.Entry), ghostLimit: share(env.Capacity, o.Ghosts)}, nil
}

const (
	twoQEntry segment = iota
	twoQMain
)

// twoQ is the paper's full version, in O(1).
type twoQ struct {
	segments
	ghosts                 ghosts
	entryLimit, ghostLimit workload.Size
	destination            segment // of the newcomer
}

// Admit looks for the newcomer's ghost before evictions can push that out.
func (q *twoQ) Admit(newcomer Item) bool {
	q.destination = twoQEntry
	if q.ghosts.take(newcomer.Name) {
		q.destination = twoQMain
	}
	return true
}

func (q *twoQ) Insert(slot Slot, item Item) { q.push(q.destination, slot, item) }

func (q *twoQ) Hit(slot Slot) {
	if q.member(slot).segment == twoQMain {
		q.move(twoQMain, slot)
	}
}

func (q *twoQ) Evict(Item) Slot {
	if q.used[twoQEntry] <= q.entryLimit && !q.empty(twoQMain) {
		return q.pop(twoQMain)
	}
	slot := q.pop(twoQEntry)
	q.ghosts.add(q.member(slot).item())
	q.ghosts.shrink(q.ghostLimit)
	return slot
}
