package cache

import "github.com/icnsim/icnsim/workload"

// LRU is the usual replacement and most of a run's time, so a Store does it in
// its own entries, without calls through an interface. It acts exactly as the
// type lru does, down to the slots it uses, and a test holds the two equal.

func (s *Store) unlink(slot Slot) {
	entries := s.entries
	e := &entries[slot]
	entries[e.newer].older, entries[e.older].newer = e.older, e.newer
}

func (s *Store) linkNewest(slot Slot) {
	entries := s.entries
	sentinel, e := &entries[NoSlot], &entries[slot]
	e.newer, e.older = NoSlot, sentinel.older
	entries[sentinel.older].newer, sentinel.older = slot, slot
}

func (s *Store) insertNewest(item Item) {
	if item.Size > s.capacity || s.find(item.Name) != NoSlot {
		return
	}
	entries := s.entries
	sentinel := &entries[NoSlot]
	used := s.used + item.Size
	for used > s.capacity {
		victim := sentinel.newer
		e := &entries[victim]
		sentinel.newer, entries[e.newer].older = e.newer, NoSlot
		link := s.bucket(e.name)
		for *link != victim {
			link = &entries[*link].next
		}
		*link = e.next
		used -= workload.Size(e.size)
		e.name, e.next, s.free = 0, s.free, victim
		s.count--
	}
	s.used = used
	s.count++
	if s.free == NoSlot {
		s.grow()
	}
	slot, bucket := s.free, s.bucket(item.Name)
	e := &s.entries[slot]
	s.free = e.next
	e.name, e.size, e.next, *bucket = item.Name, uint32(item.Size), *bucket, slot
	s.linkNewest(slot)
}
