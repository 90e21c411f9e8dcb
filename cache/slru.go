package cache

import "github.com/icnsim/icnsim/workload"

func init() {
	Register("slru", "Two equal LRU segments; a hit promotes to the upper (Karedla, Love and Wherry, 1994)", slruOptions{})
}

type slruOptions struct{}

func (slruOptions) Build(env Env) (Replacement, error) {
	return &slru{lowerLimit: env.Capacity - env.Capacity/2, upperLimit: env.Capacity / 2}, nil
}

const (
	slruLower segment = iota
	slruUpper
)

// slru takes O(1). As in Icarus, the lower segment never borrows room from the upper.
type slru struct {
	segments
	lowerLimit, upperLimit workload.Size
}

func (s *slru) Admit(newcomer Item) bool    { return newcomer.Size <= s.lowerLimit }
func (s *slru) Insert(slot Slot, item Item) { s.push(slruLower, slot, item) }
func (s *slru) Evict(Item) Slot             { return s.pop(slruLower) }

func (s *slru) Hit(slot Slot) {
	s.move(slruUpper, slot)
	s.spill(slruUpper, slruLower, s.upperLimit)
}

func (s *slru) Trim() Slot {
	if s.used[slruLower] <= s.lowerLimit {
		return NoSlot
	}
	return s.pop(slruLower)
}
