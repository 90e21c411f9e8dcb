package cache

import (
	"slices"
	"testing"

	"github.com/icnsim/icnsim/sim"
	"github.com/icnsim/icnsim/workload"
)

func TestBuiltInLRUIsThePlainOne(t *testing.T) {
	type plainLRU struct{ lru } // a type that the store does not know
	for _, capacity := range []workload.Size{1, 12, 40, 700, 2100} {
		fast, plain := NewStore(capacity, &lru{}), NewStore(capacity, &plainLRU{})
		if fast.replacement != nil || plain.replacement == nil {
			t.Fatal("the stores do not take different paths")
		}
		random := sim.Streams(capacity).Rand("steps")
		for i, item := range skewedTrace(5000, 900, 15, uint64(capacity)) {
			switch random.IntN(8) {
			case 0:
				fast.Remove(item.Name)
				plain.Remove(item.Name)
			case 1, 2, 3:
				if fast.Lookup(item.Name) != plain.Lookup(item.Name) {
					t.Fatalf("capacity %d, step %d: only one store hits", capacity, i)
				}
			default:
				fast.Insert(item)
				plain.Insert(item)
			}
			if !slices.Equal(slices.Collect(fast.All()), slices.Collect(plain.All())) || fast.Used() != plain.Used() || fast.Len() != plain.Len() {
				t.Fatalf("capacity %d, step %d: the stores differ", capacity, i)
			}
		}
		if isNarrow := fast.narrow != nil; isNarrow != (capacity == 700) {
			t.Errorf("capacity %d: narrow is %v with %d items", capacity, isNarrow, fast.Len())
		}
	}
}
