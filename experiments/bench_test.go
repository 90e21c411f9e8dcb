package experiments_test

import (
	"testing"

	"github.com/icnsim/icnsim/experiments"
)

// BenchmarkTree is the full LCE run of ic-tree on one core, and some variants. It also makes default.pgo.
func BenchmarkTree(b *testing.B) {
	for _, variant := range []struct {
		name      string
		overrides []string
	}{
		{"packet", nil},
		{"instant", []string{"engine=instant"}},
		{"busy", []string{"workload.rate=100", "topology.link.max_delay=5ms"}},
		{"ic", []string{"policy=ic"}},
		{"lossy", []string{"topology.link.loss=0.001", "workload.requests=3200000", "workload.warmup=0"}},
	} {
		b.Run(variant.name, func(b *testing.B) {
			scenario, err := experiments.Load("ic-tree", append([]string{"replications=1", "policy=lce"}, variant.overrides...)...)
			if err != nil {
				b.Fatal(err)
			}
			b.ReportAllocs()
			var events, requests float64
			for b.Loop() {
				results, err := scenario.Run(b.Context(), experiments.Options{Jobs: 1})
				if err != nil {
					b.Fatal(err)
				}
				events += float64(results[0].Timing.Events)
				requests += results[0].Metrics["requests"] + results[0].Metrics["warmup"]
			}
			b.ReportMetric(events/b.Elapsed().Seconds(), "events/s")
			b.ReportMetric(requests/b.Elapsed().Seconds(), "requests/s")
		})
	}
}
