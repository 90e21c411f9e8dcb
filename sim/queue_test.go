package sim_test

import (
	"cmp"
	"math/rand/v2"
	"testing"

	"github.com/emirpasic/gods/queues/priorityqueue"

	"github.com/icnsim/icnsim/sim"
)

type referenceEvent struct {
	at sim.Time
	id int
}

func TestQueuePopsInTheOrderOfAPlainPriorityQueue(t *testing.T) {
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 0))
		scale := sim.Time(1) << random.IntN(30)
		expected := make([]sim.Time, 1+random.IntN(4))
		for i := range expected {
			expected[i] = scale * sim.Time(random.IntN(4))
		}
		tuned := sim.NewQueue[int](expected...)
		plain := priorityqueue.NewWith(func(a, b any) int {
			x, y := a.(referenceEvent), b.(referenceEvent)
			return cmp.Or(cmp.Compare(x.at, y.at), cmp.Compare(x.id, y.id))
		})
		pop := func(limit sim.Time) bool {
			top, waiting := plain.Peek()
			due := waiting && top.(referenceEvent).at <= limit
			id, ok := tuned.Pop(limit)
			if ok != due {
				t.Fatalf("seed %d: Pop(%d) reports %v, want %v", seed, limit, ok, due)
			}
			if due {
				plain.Dequeue()
				if got := (referenceEvent{tuned.Now(), id}); got != top {
					t.Fatalf("seed %d: popped %v, want %v", seed, got, top)
				}
			}
			return due
		}
		unexpected := random.Float64()
		for id := range 3000 {
			delay := expected[random.IntN(len(expected))]
			if random.Float64() < unexpected {
				delay = sim.Time(random.Int64N(int64(scale) << random.IntN(6)))
			}
			tuned.Push(delay, id)
			plain.Enqueue(referenceEvent{tuned.Now() + delay, id})
			limit := tuned.Now() + sim.Time(random.Int64N(int64(scale)))
			for range random.IntN(3) {
				if !pop(limit) {
					tuned.Advance(limit)
				}
			}
			if tuned.Len() != plain.Size() {
				t.Fatalf("seed %d: Len is %d, want %d", seed, tuned.Len(), plain.Size())
			}
		}
		for pop(sim.Never) {
		}
	}
}

func TestStreamsDependOnSeedAndNameAlone(t *testing.T) {
	first := func(seed sim.Streams, name string) uint64 { return seed.Rand(name).Uint64() }
	draw := first(1, "sizes")
	if draw != first(1, "sizes") || draw == first(2, "sizes") || draw == first(1, "arrivals") {
		t.Error("a stream must repeat for its seed and name, and differ for any other")
	}
}
