package cache

import (
	"math/bits"

	"github.com/icnsim/icnsim/workload"
)

// index is the type of a table's slots. With bytes, the stores of a whole
// network fit in the processor's cache, which decides the speed of a run.
type index interface{ uint8 | Slot }

// table is a chained hash table of items, whose entries are indexed by slot.
type table[I index] struct {
	buckets []I
	entries []entry[I]
	shift   uint8
	free    I
	count   uint32
	used    workload.Size
}

type entry[I index] struct {
	name workload.Name // zero if the slot is free
	size uint32
	next I
	// The built-in LRU's ring, whose sentinel is entry 0.
	newer, older I
}

func newTable[I index]() table[I] {
	t := table[I]{entries: make([]entry[I], 1)}
	t.rehash()
	return t
}

func (t *table[I]) bucket(name workload.Name) *I {
	const golden = 0x9e3779b97f4a7c15
	return &t.buckets[uint64(name)*golden>>(t.shift&63)]
}

// find returns 0 for an absent name.
func (t *table[I]) find(name workload.Name) I {
	slot := *t.bucket(name)
	for slot != 0 && t.entries[slot].name != name {
		slot = t.entries[slot].next
	}
	return slot
}

func (t *table[I]) occupy(item Item) I {
	if t.free == 0 {
		t.grow()
	}
	slot, bucket := t.free, t.bucket(item.Name)
	e := &t.entries[slot]
	t.free = e.next
	e.name, e.size, e.next, *bucket = item.Name, uint32(item.Size), *bucket, slot
	t.used += item.Size
	t.count++
	return slot
}

func (t *table[I]) release(slot I) {
	e := &t.entries[slot]
	link := t.bucket(e.name)
	for *link != slot {
		link = &t.entries[*link].next
	}
	*link = e.next
	t.used -= workload.Size(e.size)
	t.count--
	e.name, e.next, t.free = 0, t.free, slot
}

// grow adds a free slot.
func (t *table[I]) grow() {
	t.free = I(len(t.entries))
	t.entries = append(t.entries, entry[I]{})
	if t.wantedBuckets() > len(t.buckets) {
		t.rehash()
	}
}

// wantedBuckets keeps small tables sparse, since a collision costs a
// mispredicted branch. In large ones memory matters more.
func (t *table[I]) wantedBuckets() int {
	const sparseFactor, sparseLimit, leanFactor, leanLimit = 8, 4096, 4, 1 << 17
	slots := len(t.entries)
	return max(slots, min(sparseFactor*slots, sparseLimit), min(leanFactor*slots, leanLimit))
}

func (t *table[I]) rehash() {
	width := bits.Len(uint(t.wantedBuckets() - 1))
	t.buckets, t.shift = make([]I, 1<<width), uint8(64-width)
	for slot := range t.entries {
		if e := &t.entries[slot]; e.name != 0 {
			bucket := t.bucket(e.name)
			e.next, *bucket = *bucket, I(slot)
		}
	}
}

func (t *table[I]) all(yield func(Item) bool) {
	for _, e := range t.entries {
		if e.name != 0 && !yield(Item{e.name, workload.Size(e.size)}) {
			return
		}
	}
}

// widen returns the same table with room for more slots.
func widen(narrow *table[uint8]) table[Slot] {
	wide := table[Slot]{free: Slot(narrow.free), count: narrow.count, used: narrow.used}
	for _, e := range narrow.entries {
		wide.entries = append(wide.entries, entry[Slot]{e.name, e.size, Slot(e.next), Slot(e.newer), Slot(e.older)})
	}
	wide.rehash()
	return wide
}
