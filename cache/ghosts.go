package cache

import "github.com/icnsim/icnsim/workload"

// ghosts remembers the names of evicted items, oldest first. Each counts with
// the size that its item had.
type ghosts struct {
	names *Store // serves as a hash table only
	order list
}

func newGhosts() ghosts { return ghosts{names: NewStore(Unlimited, nil)} }

func (g *ghosts) used() workload.Size { return g.names.used }

// add needs a name that is not remembered.
func (g *ghosts) add(item Item) { g.order.pushFront(g.names.occupy(item)) }

// take forgets a name, and reports whether it was remembered.
func (g *ghosts) take(name workload.Name) bool {
	slot := g.names.find(name)
	if slot == NoSlot {
		return false
	}
	g.order.remove(slot)
	g.names.release(slot)
	return true
}

// shrink forgets the oldest names until the rest are within a limit.
func (g *ghosts) shrink(limit workload.Size) {
	for g.names.used > max(limit, 0) {
		g.names.release(g.order.popBack())
	}
}
