package cache

import (
	"runtime"
	"slices"
	"testing"

	"github.com/icnsim/icnsim/sim"
	"github.com/icnsim/icnsim/workload"
)

// Extreme options leave a queue empty or without room.
var extremeOptions = []string{
	"{kind: s3fifo, small: 1, ghosts: 0}", "{kind: s3fifo, small: 1e-9, ghosts: 100}",
	"{kind: 2q, entry: 1, ghosts: 0}", "{kind: 2q, entry: 1e-9, ghosts: 100}",
	"{kind: w-tinylfu, window: 0}", "{kind: w-tinylfu, window: 0.3}", "{kind: w-tinylfu, window: 1}",
	"{kind: ttl, lifetime: 7ms}",
}

// Look-ups, insertions and removals come in any order, as they do in a network.
func TestStoreKeepsItsBooks(t *testing.T) {
	for _, name := range append(allReplacements(), extremeOptions...) {
		for _, capacity := range []workload.Size{0, 1, 2, 7, 20, 150, Unlimited} {
			trace, random := skewedTrace(2000, 80, min(12, uint64(capacity)+1), uint64(capacity)), sim.Streams(capacity).Rand("steps")
			store := newPlayer(t, name, capacity, trace)
			for i, item := range trace {
				before := slices.Collect(store.All())
				switch store.issued++; random.IntN(7) {
				case 0:
					if store.Remove(item.Name); store.Contains(item.Name) {
						t.Fatalf("%s of %d, step %d: a removed item stays", name, capacity, i)
					}
				case 1, 2, 3:
					store.Insert(item)
					before = append(before, item)
				default:
					if store.Lookup(item.Name) && !slices.Contains(before, item) {
						t.Fatalf("%s of %d, step %d: a hit on an absent item", name, capacity, i)
					}
				}
				var used workload.Size
				after := slices.Collect(store.All())
				for _, stored := range after {
					if used += stored.Size; !store.Contains(stored.Name) || !slices.Contains(before, stored) {
						t.Fatalf("%s of %d, step %d: %v is lost or came from nowhere", name, capacity, i, stored)
					}
				}
				if used != store.Used() || len(after) != store.Len() || used > capacity {
					t.Fatalf("%s of %d, step %d: holds %v, but reports %d items of size %d", name, capacity, i, after, store.Len(), store.Used())
				}
			}
		}
	}
}

func TestOversizedAndRepeatedItemsEvictNothing(t *testing.T) {
	for _, name := range allReplacements() {
		store := newPlayer(t, name, 100, skewedTrace(500, 80, 12, 1))
		store.play()
		before := slices.Collect(store.All())
		store.request(Item{81, 101})
		store.Insert(before[0])
		if after := slices.Collect(store.All()); !slices.Equal(before, after) {
			t.Errorf("%s: %v became %v", name, before, after)
		}
	}
}

func TestWarmStoresDoNotAllocate(t *testing.T) {
	trace := skewedTrace(60_000, 500, 1, 1)
	for _, name := range allReplacements() {
		store := newPlayer(t, name, 50, trace)
		allocations := testing.AllocsPerRun(1, func() { // runs twice, and measures the second
			for _, item := range trace[store.issued:][:len(trace)/2] {
				store.request(item)
			}
		})
		if allocations > 3 { // a table may still reach a new peak
			t.Errorf("%s: %g allocations in %d requests", name, allocations, len(trace)/2)
		}
	}
}

func TestMemoryFollowsItemsNotCapacity(t *testing.T) {
	for _, name := range slices.DeleteFunc(allReplacements(), func(name string) bool { return name == "belady" }) {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		newPlayer(t, name, 1e15, []Item{{1, 1e9}, {4e9, 1e9}}).play()
		runtime.ReadMemStats(&after)
		if bytes := after.TotalAlloc - before.TotalAlloc; bytes > 100_000 {
			t.Errorf("%s: %d bytes for two items", name, bytes)
		}
	}
}

// The oracle of nearest-replica asks Contains, and must not send Interests to a stale copy.
func TestStaleItemIsNotContained(t *testing.T) {
	var now sim.Time
	replacement, err := ttlOptions{Lifetime: sim.Second}.Build(Env{Now: func() sim.Time { return now }})
	if err != nil {
		t.Fatal(err)
	}
	store := NewStore(10, replacement)
	store.Insert(Item{1, 1})
	fresh := store.Contains(1)
	if now = sim.Second; !fresh || store.Contains(1) {
		t.Errorf("contained when fresh: %v, and when stale: %v", fresh, store.Contains(1))
	}
}
