// Package minheap is a priority queue of small integer ids whose keys may change.
// Unlike container/heap it neither boxes nor calls through an interface.
package minheap

import (
	"iter"
	"math/bits"
)

// Key orders ids by Rank, and those of one rank by Tie.
type Key struct{ Rank, Tie uint64 }

// Less reports whether k comes before other.
func (k Key) Less(other Key) bool { return k.before(other) != 0 }

// before is Less as 1 or 0, so that a choice between children needs no branch.
func (k Key) before(other Key) uint64 {
	_, borrow := bits.Sub64(k.Tie, other.Tie, 0)
	_, borrow = bits.Sub64(k.Rank, other.Rank, borrow)
	return borrow
}

// Heap holds each id at most once. Changes take O(log n). The zero value is empty.
type Heap[ID ~uint32] struct {
	keys   []Key
	ids    []ID
	places []uint32 // by id
}

// Len returns the number of ids.
func (h *Heap[ID]) Len() int { return len(h.ids) }

// Min returns the first id and its key. The heap must not be empty.
func (h *Heap[ID]) Min() (ID, Key) { return h.ids[0], h.keys[0] }

// Push adds an id.
func (h *Heap[ID]) Push(id ID, key Key) {
	for int(id) >= len(h.places) {
		h.places = append(h.places, 0)
	}
	h.keys, h.ids = append(h.keys, key), append(h.ids, id)
	h.rise(len(h.ids)-1, id, key)
}

// Pop removes the first id. The heap must not be empty.
func (h *Heap[ID]) Pop() ID {
	id := h.ids[0]
	h.Remove(id)
	return id
}

// Remove takes an id out.
func (h *Heap[ID]) Remove(id ID) {
	last := len(h.ids) - 1
	movedID, movedKey := h.ids[last], h.keys[last]
	h.keys, h.ids = h.keys[:last], h.ids[:last]
	if movedID != id {
		h.settle(int(h.places[id]), movedID, movedKey)
	}
}

// Update gives an id in the heap a new key.
func (h *Heap[ID]) Update(id ID, key Key) { h.settle(int(h.places[id]), id, key) }

// Below yields the ids whose keys come before limit, in no useful order and in O(1) each.
func (h *Heap[ID]) Below(limit Key) iter.Seq[ID] {
	return func(yield func(ID) bool) { h.visit(0, limit, yield) }
}

func (h *Heap[ID]) visit(place int, limit Key, yield func(ID) bool) bool {
	if place >= len(h.keys) || !h.keys[place].Less(limit) {
		return true
	}
	return yield(h.ids[place]) && h.visit(2*place+1, limit, yield) && h.visit(2*place+2, limit, yield)
}

// settle fills a vacant place. It sinks the vacancy to a leaf and lets the id
// rise from there, which halves the comparisons since most ids belong low.
func (h *Heap[ID]) settle(place int, id ID, key Key) {
	keys, ids, places := h.keys, h.ids, h.places
	for child := 2*place + 1; child < len(keys); child = 2*place + 1 {
		if child+1 < len(keys) {
			child += int(keys[child+1].before(keys[child]))
		}
		keys[place], ids[place], places[ids[child]] = keys[child], ids[child], uint32(place)
		place = child
	}
	h.rise(place, id, key)
}

func (h *Heap[ID]) rise(place int, id ID, key Key) {
	keys, ids, places := h.keys, h.ids, h.places
	for place > 0 {
		parent := (place - 1) / 2
		if !key.Less(keys[parent]) {
			break
		}
		keys[place], ids[place], places[ids[parent]] = keys[parent], ids[parent], uint32(place)
		place = parent
	}
	keys[place], ids[place], places[id] = key, id, uint32(place)
}
