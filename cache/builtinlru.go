package cache

import "github.com/icnsim/icnsim/workload"

// LRU is the usual replacement and most of a run's time, so a table does it in
// its own entries, without calls through an interface. It acts exactly as the
// type lru does, down to the slots it uses, and a test holds the two equal.

func (t *table[I]) unlink(slot I) {
	entries := t.entries
	e := &entries[slot]
	entries[e.newer].older, entries[e.older].newer = e.older, e.newer
}

func (t *table[I]) linkNewest(slot I) {
	entries := t.entries
	sentinel, e := &entries[0], &entries[slot]
	e.newer, e.older = 0, sentinel.older
	entries[sentinel.older].newer, sentinel.older = slot, slot
}

// touch reports whether a name is stored, and makes it the newest.
func (t *table[I]) touch(name workload.Name) bool {
	slot := t.find(name)
	if slot == 0 {
		return false
	}
	t.unlink(slot)
	t.linkNewest(slot)
	return true
}

// forget removes a name, and reports whether it was stored.
func (t *table[I]) forget(name workload.Name) bool {
	slot := t.find(name)
	if slot != 0 {
		t.unlink(slot)
		t.release(slot)
	}
	return slot != 0
}

// insertNewest has release and occupy written out, to save their calls.
func (t *table[I]) insertNewest(item Item, capacity workload.Size) {
	if item.Size > capacity || t.find(item.Name) != 0 {
		return
	}
	entries := t.entries
	sentinel := &entries[0]
	for t.used += item.Size; t.used > capacity; t.count-- {
		victim := sentinel.newer
		e := &entries[victim]
		sentinel.newer, entries[e.newer].older = e.newer, 0
		link := t.bucket(e.name)
		for *link != victim {
			link = &entries[*link].next
		}
		*link = e.next
		t.used -= workload.Size(e.size)
		e.name, e.next, t.free = 0, t.free, victim
	}
	if t.count++; t.free == 0 {
		t.grow()
	}
	slot, bucket := t.free, t.bucket(item.Name)
	e := &t.entries[slot]
	t.free = e.next
	e.name, e.size, e.next, *bucket = item.Name, uint32(item.Size), *bucket, slot
	t.linkNewest(slot)
}
