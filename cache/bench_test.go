package cache

import (
	"testing"

	"github.com/icnsim/icnsim/internal/draw"
	"github.com/icnsim/icnsim/sim"
	"github.com/icnsim/icnsim/workload"
)

// BenchmarkReplacement times one request, a look-up and on a miss an insertion, in a warm store.
func BenchmarkReplacement(b *testing.B) {
	const requests = 1 << 22
	for _, load := range []struct {
		name     string
		contents int
		largest  uint64
		capacity workload.Size
	}{
		{"sized", 12_800, 1000, 64_064}, // one cache of the ic-tree preset
		{"million", 1_000_000, 1, 10_000},
	} {
		b.Run(load.name, func(b *testing.B) {
			ranks, source := draw.NewZipf(load.contents, 0.8, 0), sim.Streams(1).Source("contents")
			trace := make([]Item, requests)
			for i := range trace {
				trace[i] = itemOf(uint64(ranks.Draw(source)), load.largest)
			}
			for _, name := range allReplacements() {
				b.Run(name, func(b *testing.B) { timeRequests(b, name, load.capacity, trace) })
			}
		})
	}
}

// timeRequests starts afresh at the end of the trace, where belady's future ends.
func timeRequests(b *testing.B, replacement string, capacity workload.Size, trace []Item) {
	b.ReportAllocs()
	var p *player
	for b.Loop() {
		if p == nil || int(p.issued) == len(trace) {
			b.StopTimer()
			p = newPlayer(b, replacement, capacity, trace)
			for _, item := range trace[:len(trace)/8] {
				p.request(item)
			}
			b.StartTimer()
		}
		p.request(trace[p.issued])
	}
}
