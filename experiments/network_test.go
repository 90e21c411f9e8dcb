package experiments_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/icnsim/icnsim/experiments"
)

// bottleneck sends 1kB packets over 1Mbps, in 8ms each. Its catalogue is too large for requests to merge.
const bottleneck = `
topology:
  kind: explicit
  nodes: [{name: u, role: user}, {name: r}, {name: s, role: server}]
  links: [{a: u, b: r}, {a: r, b: s, bandwidth: 1Mbps, queue: 0}]
catalog: {contents: 1e9}
workload: {alpha: 0, requests: 600000, warmup: 1000, rate: 100}
consumer: {interest_size: 0, retransmissions: 0}
policy: none
`

func TestBottleneckIsAnMD1Queue(t *testing.T) {
	const service, load, propagation = 0.008, 0.8, 0.004
	m, wait := simulate(t, bottleneck)[0].Metrics, load*service/(2*(1-load))
	t.Logf("mean wait %.5f s, M/D/1 %.5f s", m["latency_mean"]-service-propagation, wait)
	wantNear(t, "the mean wait", m["latency_mean"]-service-propagation, wait, 0.03*wait)
	wantNear(t, "the utilisation", m["link_utilisation_max"], load, 0.005)
}

func TestGoodputNeverExceedsTheBottleneck(t *testing.T) {
	results := simulate(t, bottleneck, "topology.links.1.queue=20", "catalog={contents: 1e9, size: 50, chunk: 1}", "workload.requests=150", "workload.warmup=0",
		"consumer.retransmissions=20", "sweep={workload.rate: [2, 5, 500], consumer.window_control: [fixed, aimd], consumer.window: [1, 64]}")
	var highest float64
	for _, result := range results {
		if m := result.Metrics; m["goodput"] > 1e6 || m["link_utilisation_max"] > 1 {
			t.Errorf("%v: goodput %g, utilisation %g", result.Params, m["goodput"], m["link_utilisation_max"])
		}
		highest = max(highest, result.Metrics["goodput"])
	}
	if highest < 0.9e6 {
		t.Errorf("no case comes near the bottleneck: the best is %g", highest)
	}
}

func TestLossGivesTheExpectedRetransmissions(t *testing.T) {
	for _, loss := range []float64{0.01, 0.1} {
		m := simulate(t, bottleneck, fmt.Sprintf("topology={kind: line, routers: 2, link: {loss: %g}}", loss), "consumer.retransmissions=100", "workload.requests=60000")[0].Metrics
		// A try crosses three links twice, so tries are geometric.
		success := math.Pow(1-loss, 6)
		deviation := math.Sqrt((1-success)/m["requests"]) / success
		t.Logf("loss %g: %.4f retransmissions a request, expected %.4f", loss, m["retransmissions"]/m["requests"], 1/success-1)
		wantNear(t, "retransmissions a request", m["retransmissions"]/m["requests"], 1/success-1, 4*deviation)
		if m["failed"] != 0 || m["drops"] != m["retransmissions"] {
			t.Errorf("got %v", m)
		}
	}
}

// The figures are Icarus's (commit 49af6ea), with ties between caches drawn at random.
func TestNearestReplicaAgreesWithIcarus(t *testing.T) {
	for _, result := range simulate(t, `
topology: {kind: tree, height: 5}
workload: {alpha: 0.8, requests: 300000, warmup: 100000}
cache: {capacity: 20}
forwarding: nearest-replica
sweep: {engine: [packet, instant]}`) {
		t.Logf("%v: hit ratio %.4f, %.3f hops", result.Params, result.Metrics["hit_ratio"], result.Metrics["mean_hops"])
		wantNear(t, "the hit ratio", result.Metrics["hit_ratio"], 0.3405, 0.01)
		wantNear(t, "the mean distance", result.Metrics["mean_hops"], 4.140, 0.03)
	}
}

func TestSymmetricHashRoutingActsAsOneLargeCache(t *testing.T) {
	const common = `{engine: instant, catalog: {contents: 5000}, workload: {requests: 150000, warmup: 20000}}`
	spread := simulate(t, common, "topology={kind: tree, height: 3}", "cache.capacity=100", "forwarding=hash-routing")[0].Metrics
	single := simulate(t, common, "topology=line", "cache.capacity=600")[0].Metrics
	wantNear(t, "the hit ratio", spread["hit_ratio"], single["hit_ratio"], 0.005)
}

func TestECMPSharesOnlyTheCheapestRoutes(t *testing.T) {
	links := simulate(t, `
topology:
  kind: explicit
  nodes: [{name: u, role: user}, {name: a}, {name: b}, {name: c}, {name: s, role: server}]
  links: [{a: u, b: a}, {a: u, b: b}, {a: u, b: c, weight: 2}, {a: a, b: s}, {a: b, b: s}, {a: c, b: s}]
workload: {alpha: 0, requests: 10000, arrivals: regular}
forwarding: ecmp`)[0].Links
	wantNear(t, "one route's share", float64(links[0].Volume), 5000, 400)
	if links[0].Volume+links[1].Volume != 10000 || links[2].Volume != 0 {
		t.Errorf("got %+v", links)
	}
}

func TestBudgetsAndOverridesSetCapacities(t *testing.T) {
	// Two routers under the server, and four at the edge; their betweenness is as 57 to 25.
	for setting, want := range map[string][]int64{
		"budget={total: 62}":                                                {11, 11, 10, 10, 10, 10},
		"budget={total: 6%, spread: degree}":                                {10, 10, 10, 10, 10, 10},
		"budget={total: 60, spread: edge}":                                  {0, 0, 15, 15, 15, 15},
		"budget={total: 214, spread: betweenness}":                          {57, 57, 25, 25, 25, 25},
		"budget={total: 60, spread: level, levels: [1, 2]}":                 {20, 20, 5, 5, 5, 5},
		"overrides=[{level: 1, capacity: 3kB}, {nodes: [r3], capacity: 0}]": {10, 10, 0, 3, 3, 3},
	} {
		var got []int64
		for _, node := range simulate(t, `{topology: {height: 3}, workload: {requests: 1}}`, "cache."+setting)[0].Nodes[1:7] {
			got = append(got, node.Capacity)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s gives %v, want %v", setting, got, want)
		}
	}
}

func TestOverridesChangePolicyAndReplacement(t *testing.T) {
	hits := func(overrides ...string) float64 { return simulate(t, smallTree, overrides...)[0].Metrics["hits"] }
	onlyEdge := hits("cache.replacement=fifo", "cache.overrides=[{level: 2, capacity: 0}, {level: 3, capacity: 0}]")
	if got := hits("policy=none", "cache.overrides=[{level: 1, policy: lce, replacement: fifo}]"); got != onlyEdge || got == hits() {
		t.Errorf("%g hits, want %g", got, onlyEdge)
	}
}

func TestEveryPresetIsDescribedAndValid(t *testing.T) {
	for _, preset := range experiments.Presets() {
		scenario, err := experiments.Load(preset.Name)
		if err != nil {
			t.Fatal(err)
		}
		if scenario.Description() != preset.Description || preset.Description == "" {
			t.Errorf("%s is listed as %q, and says %q", preset.Name, preset.Description, scenario.Description())
		}
	}
}
