package cache

import (
	"io"
	"math/rand/v2"
	"testing"

	"github.com/icnsim/icnsim/internal/config"
	"github.com/icnsim/icnsim/sim"
	"github.com/icnsim/icnsim/workload"
)

// player serves a trace from one store, a request a millisecond.
type player struct {
	*Store
	trace  []Item
	issued int64
}

func newPlayer(t testing.TB, replacement string, capacity workload.Size, trace []Item) *player {
	t.Helper()
	p := &player{trace: trace}
	built, err := config.Must[Builder](replacement).Value.Build(Env{
		Capacity: capacity,
		Rand:     func() *rand.Rand { return sim.Streams(1).Rand("store") },
		Now:      func() sim.Time { return sim.Time(p.issued) * sim.Millisecond },
		Future:   func() (workload.Stream, error) { return &itemStream{trace}, nil },
		Issued:   func() int64 { return p.issued },
	})
	if err != nil {
		t.Fatal(err)
	}
	p.Store = NewStore(capacity, built)
	return p
}

func (p *player) request(item Item) (hit bool) {
	p.issued++
	if hit = p.Lookup(item.Name); !hit {
		p.Insert(item)
	}
	return hit
}

func (p *player) play() (misses int) {
	for _, item := range p.trace {
		if !p.request(item) {
			misses++
		}
	}
	return misses
}

type itemStream struct{ left []Item }

func (s *itemStream) Read(batch []workload.Request) (int, error) {
	if len(s.left) == 0 {
		return 0, io.EOF
	}
	n := min(len(batch), len(s.left))
	for i, item := range s.left[:n] {
		batch[i] = workload.Request{Content: item.Name.Content(), Size: item.Size}
	}
	s.left = s.left[n:]
	return n, nil
}

func (*itemStream) Close() error { return nil }

func allReplacements() []string {
	var names []string
	for _, plugin := range replacements.Plugins() {
		names = append(names, plugin.Name)
	}
	return names
}

// itemOf gives each id a fixed size from 1 to largest.
func itemOf(id, largest uint64) Item {
	return Item{workload.Name(id), workload.Size(1 + id*7919%largest)}
}

// skewedTrace draws ids from 1 to contents by the fifth power of SplitMix64's output.
func skewedTrace(requests, contents int, largest, state uint64) []Item {
	trace := make([]Item, requests)
	for i := range trace {
		state += 0x9e3779b97f4a7c15
		x := (state ^ state>>30) * 0xbf58476d1ce4e5b9
		x = (x ^ x>>27) * 0x94d049bb133111eb
		u := float64((x^x>>31)>>11) / (1 << 53)
		trace[i] = itemOf(1+uint64(float64(contents)*(u*u*u*u*u)), largest)
	}
	return trace
}
