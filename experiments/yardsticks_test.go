package experiments_test

import (
	"math"
	"testing"

	"github.com/icnsim/icnsim/internal/metric"
)

const yardstickScenario = `
version: 1
engine: instant
topology: {kind: line, routers: 1, users: 3}
catalog: {contents: 1000}
workload: {kind: zipf, alpha: 0.8, requests: 200000, warmup: 50000}
cache: {capacity: 50}
`

func TestYardsticksMatchWhatTheyPredict(t *testing.T) {
	for _, c := range []struct {
		yardstick metric.Name
		overrides []string
	}{
		{metric.CheHitRatio, nil},
		{metric.CheHitRatio, []string{"workload.ranking=per-user"}},
		{metric.CheHitRatio, []string{"catalog.size={kind: uniform, min: 1, max: 100}", "cache.capacity=10%"}},
		// With theta at -1 a single cache ends up holding the highest popularity per size.
		{metric.StaticHitRatio, []string{"policy={kind: size-weighted, theta: -1}", "catalog.size={kind: uniform, min: 1, max: 100}", "cache.capacity=10%"}},
		{metric.StaticHitRatio, []string{"policy=size-weighted", "workload.ranking=per-user"}},
	} {
		m := firstResultOf(t, yardstickScenario, c.overrides...).Metrics
		if math.Abs(m[c.yardstick]-m[metric.HitRatio]) > 0.005 {
			t.Errorf("%v: %s is %.4f, and the simulation gives %.4f", c.overrides, c.yardstick, m[c.yardstick], m[metric.HitRatio])
		}
	}
}

func TestStaticHitRatioOfATreeIsTheTopOfTheLaw(t *testing.T) {
	var top, all float64
	for rank := 1.0; rank <= 1000; rank++ {
		if all += math.Pow(rank, -0.8); rank <= 3*50 {
			top = all
		}
	}
	m := firstResultOf(t, yardstickScenario, "topology={kind: tree, height: 4}", "workload.requests=50001").Metrics
	if got := m[metric.StaticHitRatio]; math.Abs(got-top/all) > 1e-12 {
		t.Errorf("got %g, want %g", got, top/all)
	}
}

func TestYardsticksAppearOnlyWhereTheyApply(t *testing.T) {
	const bypass = `topology={kind: explicit, nodes: [{name: s, role: server}, {name: r}, {name: u, role: user}, {name: v, role: user}],
  links: [{a: s, b: r}, {a: r, b: u}, {a: s, b: v}]}`
	for _, c := range []struct {
		che, static bool
		overrides   []string
	}{
		{true, true, nil},
		{true, true, []string{"cache.capacity=unlimited"}},
		{false, true, []string{"cache.capacity=0"}},
		{false, true, []string{"topology=tree"}},
		{false, true, []string{bypass}},
		{false, false, []string{bypass, "workload.ranking=per-user"}},
		{false, false, []string{"topology=tree", "workload.ranking=per-user"}},
		{false, false, []string{"topology=erdos-renyi", "catalog.producers=split"}},
		{false, false, []string{"engine=packet", "catalog.chunk=1"}},
		{false, false, []string{"catalog.contents=1e8"}},
	} {
		m := firstResultOf(t, yardstickScenario, append(c.overrides, "workload.requests=10", "workload.warmup=0")...).Metrics
		_, che := m[metric.CheHitRatio]
		if _, static := m[metric.StaticHitRatio]; che != c.che || static != c.static {
			t.Errorf("%v: Che is given: %t; the static bound: %t", c.overrides, che, static)
		}
	}
}
