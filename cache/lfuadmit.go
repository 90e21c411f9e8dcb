package cache

func init() {
	Register("lfu-admit", "LFU in which the newcomer competes, and loses to any item that has had a hit (as in Icarus; Saino, Psaras and Pavlou, 2014)", lfuAdmitOptions{})
}

type lfuAdmitOptions struct{}

func (lfuAdmitOptions) Build(Env) (Replacement, error) { return &lfuAdmit{}, nil }

// lfuAdmit evicts the lowest (count, time stored), the newcomer included. As that
// has a count of 1, no higher count ever goes, so a queue of the rest is enough: O(1).
type lfuAdmit struct {
	neverHit list
	wasHit   []bool // by slot
}

func (l *lfuAdmit) Insert(slot Slot, _ Item) {
	put(&l.wasHit, slot, false)
	l.neverHit.pushFront(slot)
}

func (l *lfuAdmit) Hit(slot Slot) {
	l.Remove(slot)
	l.wasHit[slot] = true
}

func (l *lfuAdmit) Evict(Item) Slot {
	if l.neverHit.back() == NoSlot {
		return NoSlot
	}
	return l.neverHit.popBack()
}

func (l *lfuAdmit) Remove(slot Slot) {
	if !l.wasHit[slot] {
		l.neverHit.remove(slot)
	}
}
