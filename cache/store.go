// Package cache holds the content store and its replacement policies, which
// decide what to evict.
package cache

import (
	"iter"
	"math"
	"math/bits"

	"github.com/icnsim/icnsim/workload"
)

// Unlimited is the capacity of a store that never evicts.
const Unlimited workload.Size = math.MaxInt64 / 2

// golden, 2^64 over the golden ratio, spreads names over the top bits of their product with it.
const golden = 0x9e3779b97f4a7c15

// Store is a content store of a fixed capacity. Its memory follows what it
// holds, and its operations take O(1) beside those of its [Replacement].
type Store struct {
	// A chained hash table whose entries are indexed by slot.
	buckets []Slot
	entries []entry
	shift   uint8
	free    Slot
	count   int

	used, capacity workload.Size

	replacement Replacement // nil for LRU, which the store does itself
	hooks       *hooks      // nil if the replacement has none
}

type entry struct {
	name workload.Name // zero if the slot is free
	size uint32
	next Slot
	// The built-in LRU's ring, whose sentinel is the entry at NoSlot.
	newer, older Slot
}

type hooks struct {
	observer MissObserver
	admitter Admitter
	trimmer  Trimmer
	expirer  Expirer
}

// NewStore returns an empty store. A nil replacement means LRU.
func NewStore(capacity workload.Size, replacement Replacement) *Store {
	if _, isLRU := replacement.(*lru); isLRU {
		replacement = nil
	}
	s := &Store{capacity: capacity, replacement: replacement, entries: make([]entry, 1)}
	s.rehash(2)
	var h hooks
	h.observer, _ = replacement.(MissObserver)
	h.admitter, _ = replacement.(Admitter)
	h.trimmer, _ = replacement.(Trimmer)
	h.expirer, _ = replacement.(Expirer)
	if h.observer != nil || h.admitter != nil || h.trimmer != nil || h.expirer != nil {
		s.hooks = &h
	}
	return s
}

// Capacity returns the most that the store may hold.
func (s *Store) Capacity() workload.Size { return s.capacity }

// Used returns the size of all stored items.
func (s *Store) Used() workload.Size { return s.used }

// Len returns the number of stored items.
func (s *Store) Len() int { return s.count }

// Contains reports whether an item is stored, without counting as a use of it.
func (s *Store) Contains(name workload.Name) bool { return s.find(name) != NoSlot }

// All yields the stored items, in an order that depends on the store's history alone.
func (s *Store) All() iter.Seq[Item] {
	return func(yield func(Item) bool) {
		for _, e := range s.entries {
			if e.name != 0 && !yield(Item{e.name, workload.Size(e.size)}) {
				return
			}
		}
	}
}

// Lookup serves a request: it reports whether the item is stored, and tells the replacement.
func (s *Store) Lookup(name workload.Name) bool {
	if s.hooks != nil {
		return s.lookupWithHooks(name)
	}
	slot := s.find(name)
	if slot == NoSlot {
		return false
	}
	if s.replacement == nil {
		s.unlink(slot)
		s.linkNewest(slot)
	} else {
		s.replacement.Hit(slot)
	}
	return true
}

func (s *Store) lookupWithHooks(name workload.Name) bool {
	s.expire()
	slot := s.find(name)
	if slot == NoSlot {
		if s.hooks.observer != nil {
			s.hooks.observer.Miss(name)
		}
		return false
	}
	s.replacement.Hit(slot)
	s.trim()
	return true
}

// Insert offers an item, evicting until it fits. Nothing changes if the item is
// stored already or is larger than the store, and the replacement may refuse it.
func (s *Store) Insert(item Item) {
	if s.replacement == nil {
		s.insertNewest(item)
	} else {
		s.insertByReplacement(item)
	}
}

func (s *Store) insertByReplacement(item Item) {
	if s.hooks != nil {
		s.expire()
	}
	if item.Size > s.capacity || s.find(item.Name) != NoSlot {
		return
	}
	if s.hooks != nil && s.hooks.admitter != nil && !s.hooks.admitter.Admit(item) {
		return
	}
	for s.used+item.Size > s.capacity {
		victim := s.replacement.Evict(item)
		if victim == NoSlot {
			return
		}
		s.release(victim)
	}
	s.replacement.Insert(s.occupy(item), item)
	if s.hooks != nil {
		s.trim()
	}
}

// Remove takes an item out, if it is stored.
func (s *Store) Remove(name workload.Name) {
	slot := s.find(name)
	switch {
	case slot == NoSlot:
		return
	case s.replacement == nil:
		s.unlink(slot)
	default:
		s.replacement.Remove(slot)
	}
	s.release(slot)
}

func (s *Store) expire() {
	if expirer := s.hooks.expirer; expirer != nil {
		for slot := expirer.Expire(); slot != NoSlot; slot = expirer.Expire() {
			s.release(slot)
		}
	}
}

func (s *Store) trim() {
	if trimmer := s.hooks.trimmer; trimmer != nil {
		for slot := trimmer.Trim(); slot != NoSlot; slot = trimmer.Trim() {
			s.release(slot)
		}
	}
}

func (s *Store) bucket(name workload.Name) *Slot {
	return &s.buckets[uint64(name)*golden>>(s.shift&63)]
}

func (s *Store) find(name workload.Name) Slot {
	slot := *s.bucket(name)
	for slot != NoSlot && s.entries[slot].name != name {
		slot = s.entries[slot].next
	}
	return slot
}

func (s *Store) occupy(item Item) Slot {
	if s.free == NoSlot {
		s.grow()
	}
	slot, bucket := s.free, s.bucket(item.Name)
	s.free = s.entries[slot].next
	s.entries[slot] = entry{name: item.Name, size: uint32(item.Size), next: *bucket}
	*bucket = slot
	s.used += item.Size
	s.count++
	return slot
}

func (s *Store) release(slot Slot) {
	e := &s.entries[slot]
	link := s.bucket(e.name)
	for *link != slot {
		link = &s.entries[*link].next
	}
	*link = e.next
	s.used -= workload.Size(e.size)
	s.count--
	e.name, e.next, s.free = 0, s.free, slot
}

// grow adds a free slot. Small tables are kept sparse, since a collision costs
// a mispredicted branch; in large ones memory matters more.
func (s *Store) grow() {
	const sparseFactor, sparseLimit = 6, 4096
	s.free = Slot(len(s.entries))
	s.entries = append(s.entries, entry{})
	if wanted := max(len(s.entries), min(sparseFactor*len(s.entries), sparseLimit)); wanted > len(s.buckets) {
		s.rehash(wanted)
	}
}

func (s *Store) rehash(buckets int) {
	width := bits.Len(uint(buckets - 1))
	s.buckets, s.shift = make([]Slot, 1<<width), uint8(64-width)
	for slot := range s.entries {
		if e := &s.entries[slot]; e.name != 0 {
			bucket := s.bucket(e.name)
			e.next, *bucket = *bucket, Slot(slot)
		}
	}
}
