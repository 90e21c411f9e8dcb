package minheap

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestHeapAgreesWithAScan(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	before := func(a, b Key) bool { return a.Rank < b.Rank || a.Rank == b.Rank && a.Tie < b.Tie }
	var heap Heap[uint32]
	keys := map[uint32]Key{}
	for range 10_000 {
		id, key := random.Uint32N(60), Key{random.Uint64N(8) << 61, random.Uint64()}
		_, present := keys[id]
		switch keys[id] = key; {
		case !present:
			heap.Push(id, key)
		case random.IntN(2) == 0:
			heap.Update(id, key)
		default:
			heap.Remove(id)
			delete(keys, id)
		}
		var below []uint32
		for id := range uint32(60) {
			if k, present := keys[id]; present && before(k, key) {
				below = append(below, id)
			}
		}
		if got := slices.Sorted(heap.Below(key)); !slices.Equal(got, below) {
			t.Fatalf("below %v: got %v, want %v", key, got, below)
		}
	}
	for last := (Key{}); len(keys) > 0; {
		id, key := heap.Min()
		if heap.Pop() != id || key != keys[id] || before(key, last) {
			t.Fatalf("popped %d with %v after %v", id, key, last)
		}
		last = key
		delete(keys, id)
	}
}
