package cache

import "github.com/icnsim/icnsim/workload"

// segment numbers the queues of one policy, from 0.
type segment uint8

const maxSegments = 3

// segments keeps each slot in one of a few queues, and knows the size of each
// queue. The zero value is empty.
type segments struct {
	// Each queue is a ring through a sentinel. The sentinels come first, then the slots.
	members []member
	used    [maxSegments]workload.Size
}

type member struct {
	name           workload.Name
	size           uint32
	previous, next uint32
	segment        segment
	hits           uint8 // for the policy's own use; zero at first
}

func memberIndex(slot Slot) uint32 { return uint32(slot) + maxSegments - 1 }

func (m *member) item() Item { return Item{m.name, workload.Size(m.size)} }

func (s *segments) member(slot Slot) *member { return &s.members[memberIndex(slot)] }

// empty needs a push to have come before.
func (s *segments) empty(queue segment) bool { return s.members[queue].next == uint32(queue) }

// oldest needs a queue that is not empty.
func (s *segments) oldest(queue segment) Slot {
	return Slot(s.members[queue].previous - (maxSegments - 1))
}

// push makes a new item the newest of a queue.
func (s *segments) push(queue segment, slot Slot, item Item) {
	for i := uint32(len(s.members)); i <= memberIndex(slot); i++ {
		s.members = append(s.members, member{previous: i, next: i})
	}
	m := s.member(slot)
	m.name, m.size, m.hits = item.Name, uint32(item.Size), 0
	s.link(queue, slot)
}

// move makes a member of any queue the newest of this one.
func (s *segments) move(queue segment, slot Slot) {
	s.Remove(slot)
	s.link(queue, slot)
}

// spill moves the oldest members of one queue to another, until the first is within a limit.
func (s *segments) spill(from, to segment, limit workload.Size) {
	for s.used[from] > limit {
		s.move(to, s.oldest(from))
	}
}

// pop needs a queue that is not empty. The member stays readable until its slot is reused.
func (s *segments) pop(queue segment) Slot {
	slot := s.oldest(queue)
	s.Remove(slot)
	return slot
}

func (s *segments) link(queue segment, slot Slot) {
	members, i := s.members, memberIndex(slot)
	m, first := &members[i], members[queue].next
	m.previous, m.next, m.segment = uint32(queue), first, queue
	members[first].previous, members[queue].next = i, i
	s.used[queue] += workload.Size(m.size)
}

func (s *segments) Remove(slot Slot) {
	m := s.member(slot)
	s.members[m.previous].next, s.members[m.next].previous = m.next, m.previous
	s.used[m.segment] -= workload.Size(m.size)
}

// share returns a fraction of a capacity, rounded down. The nudge keeps 0.29 of 100 from being 28.
func share(capacity workload.Size, fraction float64) workload.Size {
	return workload.Size(min(float64(capacity)*fraction+1e-9, float64(Unlimited)))
}
