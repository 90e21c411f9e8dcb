package cache

func init() {
	Register("sieve", "A hand sweeps from old to new, sparing in place the items with a hit (Zhang et al., 2024)", sieveOptions{})
}

type sieveOptions struct{}

func (sieveOptions) Build(Env) (Replacement, error) { return &sieve{}, nil }

// sieve takes O(1) amortised.
type sieve struct {
	markedQueue
	hand Slot // NoSlot starts again from the oldest
}

func (s *sieve) Evict(Item) Slot {
	for s.hand == NoSlot || s.marked[s.hand] {
		s.marked[s.hand] = false
		s.hand = s.queue.previous(s.hand)
	}
	slot := s.hand
	s.Remove(slot)
	return slot
}

func (s *sieve) Remove(slot Slot) {
	if s.hand == slot {
		s.hand = s.queue.previous(slot)
	}
	s.queue.remove(slot)
}
