package trace

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestObjectsAreNumberedAsByAMap(t *testing.T) {
	// Multiples of a Fibonacci number all but share one home.
	const fibonacci = 12586269025
	for _, rule := range []string{"first", "versions"} {
		for _, stride := range []uint64{1, 4096, 1 << 32, fibonacci} {
			objects, random := NewObjects(Options{Sizes: rule}), rand.New(rand.NewPCG(5, 6))
			known := map[Record]Record{}
			for range 40 {
				records := make([]Record, random.IntN(1000))
				want := make([]Record, len(records))
				for i := range records {
					records[i] = Record{Key: stride * random.Uint64N(5000), Size: 1 + random.Uint32N(2)}
					identity := records[i]
					if rule == "first" {
						identity.Size = 0
					}
					if _, seen := known[identity]; !seen {
						known[identity] = Record{Key: uint64(len(known) + 1), Size: records[i].Size}
					}
					want[i] = known[identity]
				}
				if err := objects.Number(records); err != nil || !slices.Equal(records, want) {
					t.Fatalf("sizes %s, stride %d: the numbers differ (error %v)", rule, stride, err)
				}
			}
			if stride == fibonacci && !objects.scrambled || stride == 1 && rule == "first" && objects.scrambled {
				t.Errorf("sizes %s, stride %d: scrambled is %v", rule, stride, objects.scrambled)
			}
		}
	}
}
