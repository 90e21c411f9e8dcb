package cache

import "github.com/icnsim/icnsim/sim"

func init() {
	Register("ttl", "Drop an item when its lifetime ends; if full, the one nearest its end (Jung, Berger and Balakrishnan, 2003)", ttlOptions{Lifetime: 60 * sim.Second})
}

type ttlOptions struct {
	Lifetime sim.Time `key:"lifetime" above:"0" doc:"how long an item stays"`
	Renew    bool     `key:"renew" doc:"start the lifetime again at each hit"`
}

func (o ttlOptions) Build(env Env) (Replacement, error) { return &ttl{options: o, now: env.Now}, nil }

// ttl takes O(1): with one lifetime for all, items end in the order they started.
type ttl struct {
	lru
	options ttlOptions
	now     func() sim.Time
	ends    []sim.Time // by slot
}

func (t *ttl) Insert(slot Slot, _ Item) {
	put(&t.ends, slot, t.now()+t.options.Lifetime)
	t.recency.pushFront(slot)
}

func (t *ttl) Hit(slot Slot) {
	if t.options.Renew {
		t.ends[slot] = t.now() + t.options.Lifetime
		t.recency.moveToFront(slot)
	}
}

func (t *ttl) Expire() Slot {
	if oldest := t.recency.back(); oldest == NoSlot || t.ends[oldest] > t.now() {
		return NoSlot
	}
	return t.recency.popBack()
}
