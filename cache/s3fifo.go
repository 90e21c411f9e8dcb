package cache

import "github.com/icnsim/icnsim/workload"

func init() {
	Register("s3fifo", "A small FIFO filters newcomers for a main one, with ghosts (Yang et al., 2023)", s3fifoOptions{Small: 0.1, Ghosts: 0.9})
}

type s3fifoOptions struct {
	Small  float64 `key:"small" above:"0" max:"1" doc:"the small queue's share of the capacity"`
	Ghosts float64 `key:"ghosts" min:"0" max:"100" doc:"the size of the evicted items whose names are kept, as a share of the capacity"`
}

func (o s3fifoOptions) Build(env Env) (Replacement, error) {
	return &s3fifo{
		ghosts:     newGhosts(),
		ghostLimit: share(env.Capacity, o.Ghosts),
		mainLimit:  env.Capacity - share(env.Capacity, o.Small),
	}, nil
}

const (
	s3Small segment = iota
	s3Main
)

const s3HitsToPromote, s3MostHits = 2, 3

// s3fifo takes O(1) amortised. The small queue borrows whatever room the main one leaves.
type s3fifo struct {
	segments
	ghosts                ghosts
	mainLimit, ghostLimit workload.Size
	destination           segment // of the newcomer
}

// Admit looks for the newcomer's ghost before evictions can push that out.
func (s *s3fifo) Admit(newcomer Item) bool {
	s.destination = s3Small
	if s.ghosts.take(newcomer.Name) {
		s.destination = s3Main
	}
	return true
}

func (s *s3fifo) Insert(slot Slot, item Item) { s.push(s.destination, slot, item) }

func (s *s3fifo) Hit(slot Slot) {
	m := s.member(slot)
	m.hits = min(m.hits+1, s3MostHits)
}

func (s *s3fifo) Evict(Item) Slot {
	if s.used[s3Main] <= s.mainLimit {
		if slot := s.evictSmall(); slot != NoSlot {
			return slot
		}
	}
	for {
		slot := s.pop(s3Main)
		m := s.member(slot)
		if m.hits == 0 {
			return slot
		}
		m.hits--
		s.link(s3Main, slot)
	}
}

// evictSmall returns NoSlot if it has promoted the whole queue.
func (s *s3fifo) evictSmall() Slot {
	for !s.empty(s3Small) {
		slot := s.pop(s3Small)
		m := s.member(slot)
		if m.hits < s3HitsToPromote {
			s.ghosts.add(m.item())
			s.ghosts.shrink(s.ghostLimit)
			return slot
		}
		m.hits = 0
		s.link(s3Main, slot)
	}
	return NoSlot
}
