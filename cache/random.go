package cache

import "math/rand/v2"

func init() {
	Register("random", "Evict an item drawn uniformly", randomOptions{})
}

type randomOptions struct{}

func (randomOptions) Build(env Env) (Replacement, error) { return &random{source: env.Rand()}, nil }

type random struct {
	source *rand.Rand
	stored []Slot
	places []uint32 // in stored, by slot
}

func (r *random) Insert(slot Slot, _ Item) {
	put(&r.places, slot, uint32(len(r.stored)))
	r.stored = append(r.stored, slot)
}

func (*random) Hit(Slot) {}

func (r *random) Evict(Item) Slot {
	slot := r.stored[r.source.IntN(len(r.stored))]
	r.Remove(slot)
	return slot
}

func (r *random) Remove(slot Slot) {
	place, last := r.places[slot], r.stored[len(r.stored)-1]
	r.stored[place], r.places[last] = last, place
	r.stored = r.stored[:len(r.stored)-1]
}
