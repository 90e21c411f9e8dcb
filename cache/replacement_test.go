package cache

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/icnsim/icnsim/sim"
	"github.com/icnsim/icnsim/workload"
)

func TestPoliciesFollowTheirPlainVersions(t *testing.T) {
	for seed := range uint64(12) {
		largest := 1 + seed%3*4
		capacity := workload.Size(largest + seed*seed/2)
		policies := map[string]plainPolicy{
			"lfu": plainLFU, "lfu-admit": plainLFUAdmit, "perfect-lfu": plainPerfectLFU(),
			"slru": plainSLRU, "climb": plainClimb, "gdsf": plainGDSF(),
			"{kind: ttl, lifetime: 30ms}":              plainTTL(30, false),
			"{kind: ttl, lifetime: 30ms, renew: true}": plainTTL(30, true),
		}
		if largest == 1 {
			policies["{kind: w-tinylfu, window: 0.2}"] = plainWTinyLFU()
		}
		trace := skewedTrace(3000, 300, largest, seed)
		for name, policy := range policies {
			store, model := newPlayer(t, name, capacity, nil), &plain{capacity: capacity}
			for i, item := range trace {
				if item.Name%5 == 0 {
					item.Name = item.Name.Content().Chunk(3)
				}
				if i%13 == 0 {
					store.Remove(item.Name)
					model.drop(model.find(item.Name))
					continue
				}
				model.now++
				policy(model, item, model.find(item.Name))
				store.request(item)
				if store.Len() != len(model.items) || slices.ContainsFunc(model.items, func(x *plainItem) bool { return !store.Contains(x.Name) }) {
					t.Fatalf("%s, seed %d: the store departs from the plain version at request %d", name, seed, i)
				}
			}
		}
	}
}

func TestRandomEvictsUniformly(t *testing.T) {
	const capacity, rounds = 5, 20_000
	store := newPlayer(t, "random", capacity, nil)
	var byAge []workload.Name
	var evictions [capacity]float64
	for name := workload.Name(1); name <= capacity+rounds; name++ {
		store.request(Item{name, 1})
		if age := slices.IndexFunc(byAge, func(n workload.Name) bool { return !store.Contains(n) }); age >= 0 {
			evictions[age]++
			byAge = slices.Delete(byAge, age, age+1)
		}
		byAge = append(byAge, name)
	}
	for age, count := range evictions {
		if share := count / rounds; math.Abs(share-1.0/capacity) > 0.012 { // four standard deviations
			t.Errorf("place %d by age took %.3f of the evictions", age, share)
		}
	}
}

// fewestMisses tries every eviction. The stored names are the bits of a mask.
func fewestMisses(trace []Item, stored uint, room int) int {
	if len(trace) == 0 {
		return 0
	}
	wanted := uint(1) << trace[0].Name
	switch {
	case stored&wanted != 0:
		return fewestMisses(trace[1:], stored, room)
	case room > 0:
		return 1 + fewestMisses(trace[1:], stored|wanted, room-1)
	}
	fewest := len(trace)
	for left := stored; left != 0; left &= left - 1 {
		fewest = min(fewest, 1+fewestMisses(trace[1:], stored&^(left&-left)|wanted, 0))
	}
	return fewest
}

func TestBeladyIsOptimal(t *testing.T) {
	random := sim.Streams(1).Rand("traces")
	for range 100 {
		trace := make([]Item, 15)
		for i := range trace {
			trace[i] = Item{workload.Name(1 + random.IntN(6)), 1}
		}
		if got, want := newPlayer(t, "belady", 3, trace).play(), fewestMisses(trace, 0, 3); got != want {
			t.Fatalf("%d misses on %v, but %d are possible", got, trace, want)
		}
	}
}

func TestBeladyRefusesAnUnknownFuture(t *testing.T) {
	if _, err := (beladyOptions{}).Build(Env{Capacity: 10}); err == nil || !strings.Contains(err.Error(), "single cache on a trace") {
		t.Errorf("got %v", err)
	}
}

func TestAdaptivePoliciesSurviveAScan(t *testing.T) {
	for name, wantKept := range map[string]bool{"lru": false, "arc": true, "s3fifo": true, "w-tinylfu": true, "slru": true} {
		store := newPlayer(t, name, 100_000, nil)
		for id := range uint64(5 * 40) {
			store.request(itemOf(1+id%40, 1000))
		}
		for id := range uint64(600) {
			store.request(itemOf(1000+id, 1000))
		}
		kept := 0
		for item := range store.All() {
			if item.Name <= 40 {
				kept++
			}
		}
		if (kept >= 38) != wantKept {
			t.Errorf("%s keeps %d of 40 popular items", name, kept)
		}
	}
}

func TestSketchFollowsExactCounts(t *testing.T) {
	counts, exact := newSketch(), map[workload.Name]uint64{}
	for items := range 500 {
		counts.fit(items)
	}
	for _, item := range skewedTrace(2000, 1000, 1, 1) {
		counts.record(item.Name)
		exact[item.Name] = min(exact[item.Name]+1, sketchMaxCount)
	}
	counts.fit(600) // doubles the table
	before, wrong := map[workload.Name]uint64{}, 0
	for name, count := range exact {
		if before[name] = counts.estimate(name); before[name] < count {
			t.Errorf("name %d: estimated %d, below the true %d", name, before[name], count)
		} else if before[name] > count {
			wrong++
		}
	}
	if wrong > len(exact)/50 {
		t.Errorf("%d of %d estimates are too high", wrong, len(exact))
	}
	counts.halve()
	for name, estimate := range before {
		if got := counts.estimate(name); got != estimate/2 {
			t.Errorf("name %d: %d was halved to %d", name, estimate, got)
		}
	}
}

func TestSketchAges(t *testing.T) {
	counts := newSketch()
	counts.fit(10)
	for range 15 {
		counts.record(1)
	}
	for range 10*sketchSamplePerItem - 15 {
		counts.record(2)
	}
	if got := counts.estimate(1); got != 7 {
		t.Errorf("a count of 15 is %d after one sample", got)
	}
}
