package experiments_test

import (
	"encoding/json"
	"maps"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/icnsim/icnsim/experiments"
)

// simulate runs a scenario with details kept, and fails the test on any error.
func simulate(t *testing.T, text string, overrides ...string) []*experiments.Result {
	t.Helper()
	return simulateWith(t, experiments.Options{Details: true}, text, overrides...)
}

func simulateWith(t *testing.T, options experiments.Options, text string, overrides ...string) []*experiments.Result {
	t.Helper()
	scenario, err := experiments.Parse([]byte(text), overrides...)
	if err != nil {
		t.Fatal(err)
	}
	results, err := scenario.Run(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	return results
}

func presetText(t *testing.T, name string) string {
	t.Helper()
	preset, err := experiments.FindPreset(name)
	if err != nil {
		t.Fatal(err)
	}
	return preset.Text
}

func wantNear(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %g, want %g ± %g", what, got, want, tolerance)
	}
}

const smallTree = `
topology: {kind: tree, height: 4}
catalog: {contents: 300, size: {kind: uniform, min: 1, max: 20}}
workload: {kind: zipf, requests: 20000, warmup: 5000}
cache: {capacity: 3%}
`

func TestEnginesGiveTheSameCountsWithoutOverlap(t *testing.T) {
	results := simulate(t, smallTree, "workload.arrivals=regular", "sweep={policy: [none, lce, cee, probp, ic], engine: [packet, instant]}")
	for pair := range slices.Chunk(results, 2) {
		packet, instant := pair[0].Metrics, pair[1].Metrics
		// Packets reach the stores a few milliseconds later.
		for _, name := range []experiments.Metric{"energy_caching", "energy_total"} {
			wantNear(t, string(name), packet[name], instant[name], 1e-4*instant[name])
			packet[name] = instant[name]
		}
		if !maps.Equal(packet, instant) {
			t.Errorf("%v:\npacket  %v\ninstant %v", pair[0].Params, packet, instant)
		}
	}
}

func TestHeavyLoadAggregates(t *testing.T) {
	m := simulate(t, smallTree, "workload.rate=2000")[0].Metrics
	if m["aggregated"] < 1000 || m["producer_interests"] >= m["misses"] || m["hits"]+m["misses"] != 15000 {
		t.Errorf("got %v", m)
	}
}

func TestOneLRUCacheAgreesWithChe(t *testing.T) {
	const contents, capacity, alpha = 2000, 100, 0.8
	var shares [contents]float64
	total := 0.0
	for i := range shares {
		shares[i] = math.Pow(float64(i+1), -alpha)
		total += shares[i]
	}
	var hitRatio float64
	for low, high := 0.0, 1e6; high-low > 1e-6; {
		age, held := (low+high)/2, 0.0
		hitRatio = 0
		for _, share := range shares {
			present := 1 - math.Exp(-share/total*age)
			held, hitRatio = held+present, hitRatio+present*share/total
		}
		if held < capacity {
			low = age
		} else {
			high = age
		}
	}
	m := simulate(t, `{topology: line, catalog: {contents: 2000}, cache: {capacity: 100}, workload: {requests: 400000, warmup: 10000}}`)[0].Metrics
	wantNear(t, "the hit ratio", m["hit_ratio"], hitRatio, 0.004)
}

func TestCostAndEnergyOfAWorkedCase(t *testing.T) {
	// One content of 5MB, asked for four times a second apart: a miss over 2 + 3 hops, then three hits over 1.
	m := simulate(t, `
topology: {kind: line, routers: 2, server_hops: 3, link: {delay: 0}}
catalog: {contents: 1, size: 5, unit: 1MB}
workload: {requests: 4, arrivals: regular}
cache: {capacity: 5MB}
cost: {internal: 2, external: 10}
energy: {caching: 1e-9, transport: 1e-8}`)[0].Metrics
	for name, want := range (experiments.Metrics{
		"hit_ratio": 0.75, "byte_hit_ratio": 0.75, "mean_hops": 2, "volume_internal": 15, "volume_external": 5,
		"cost_internal": 2 * 15, "cost_external": 5 * (2*2 + 10*3), "cost_total": 200, "duration": 3, "storage_used": 10,
		"energy_caching": 1e-9 * 2 * 40e6 * 3, "energy_transport": 1e-8 * 40e6 * (5 + 3),
	}) {
		wantNear(t, string(name), m[name], want, 1e-12*want)
	}
}

func TestContentLargerThanACachePassesThrough(t *testing.T) {
	m := simulate(t, `
topology: line
catalog: {sizes: [2, 11]}
workload: {alpha: 0, requests: 1000, warmup: 100, arrivals: regular}
cache: {capacity: 10}`)[0].Metrics
	if m["volume_internal"] != 2*m["hits"] || m["volume_external"] != 11*m["misses"] || m["hits"] == 0 || m["storage_used"] != 2 {
		t.Errorf("got %v", m)
	}
}

func TestLongestPrefixPicksTheProducer(t *testing.T) {
	const scenario = `
topology:
  kind: explicit
  nodes: [{name: u, role: user}, {name: a, role: server, prefix: /video}, {name: b, role: server, prefix: /video/hd}]
  links: [{a: u, b: a}, {a: u, b: b, hops: 5}]
catalog: {names: [/video/hd/x, /video/hdx]}
workload: {kind: demand, replay: true, demand: [{node: u, contents: [1, 2], weights: [3, 1]}]}`
	result := simulate(t, scenario)[0]
	if m := result.Metrics; m["mean_hops"] != (3*5+1)/4.0 || result.Links[0].Volume != 1 {
		t.Errorf("got %v", m)
	}
}

func withoutTiming(t *testing.T, results []*experiments.Result) []string {
	var lines []string
	for _, result := range results {
		result.Timing = experiments.Timing{}
		line, err := json.Marshal(result)
		if err != nil {
			t.Fatal(err)
		}
		lines = append(lines, string(line))
	}
	slices.Sort(lines)
	return lines
}

func TestResultsDoNotDependOnJobsShardsOrWatching(t *testing.T) {
	for _, replications := range []string{"3", "{half_width: 0.04, min: 2, max: 12}"} {
		overrides := []string{"topology={kind: erdos-renyi, link: {loss: 0.01}}", "workload.requests=1500", "workload.warmup=500", "replications=" + replications, "sweep.policy=[probp, ic]"}
		want := withoutTiming(t, simulateWith(t, experiments.Options{Jobs: 1}, smallTree, overrides...))
		watched := experiments.Options{Jobs: 5, OnProgress: func(experiments.Progress) {}}
		var sharded []*experiments.Result
		for shard := range 3 {
			sharded = append(sharded, simulateWith(t, experiments.Options{Shard: shard, Shards: 3}, smallTree, overrides...)...)
		}
		if !slices.Equal(want, withoutTiming(t, simulateWith(t, watched, smallTree, overrides...))) || !slices.Equal(want, withoutTiming(t, sharded)) {
			t.Errorf("with replications: %s the results differ", replications)
		}
	}
}

func TestPointsOfAReplicationArePaired(t *testing.T) {
	results := simulate(t, smallTree, "topology=erdos-renyi", "replications=2", "sweep.policy=[none, probp]")
	volume := func(i int) float64 {
		return results[i].Metrics["volume_internal"] + results[i].Metrics["volume_external"]
	}
	if volume(0) != volume(1) || len(results[0].Links) != len(results[1].Links) || volume(0) == volume(2) {
		t.Errorf("the volumes asked for are %g, %g, then %g", volume(0), volume(1), volume(2))
	}
	seed, _ := json.Marshal(results[3].Seed)
	if again := simulate(t, smallTree, "topology=erdos-renyi", "policy=probp", "seed="+string(seed)); !maps.Equal(again[0].Metrics, results[3].Metrics) {
		t.Error("a run's seed does not repeat it")
	}
}

func TestNoAllocationForEachRequest(t *testing.T) {
	allocations := func(overrides ...string) float64 {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		simulate(t, smallTree, overrides...)
		runtime.ReadMemStats(&after)
		return float64(after.Mallocs - before.Mallocs)
	}
	for _, variant := range []string{"engine=packet", "engine=instant", "topology.link={loss: 0.01, bandwidth: 10Mbps}"} {
		if extra := allocations(variant, "workload.requests=160000") - allocations(variant); extra > 700 {
			t.Errorf("with %s, 140000 more requests take %g more allocations", variant, extra)
		}
	}
}

func TestAutoWarmupCutsTheColdStart(t *testing.T) {
	const slowToFill = `{topology: line, catalog: {contents: 10000}, cache: {capacity: 5000}, workload: {alpha: 0, requests: 100000, warmup: auto}}`
	result := simulate(t, slowToFill)[0]
	// Half of a uniform catalogue has been seen after 10000·ln 2 requests.
	if warmup := result.Metrics["warmup"]; warmup < 5500 || warmup > 30000 || len(result.Warnings) > 0 {
		t.Errorf("the warm-up is %g, with warnings %q", warmup, result.Warnings)
	}
	wantNear(t, "the hit ratio", result.Metrics["hit_ratio"], 0.5, 0.006)
	if warnings := simulate(t, slowToFill, "workload.warmup=3000")[0].Warnings; !strings.Contains(strings.Join(warnings, ""), "before the caches had filled") {
		t.Errorf("a short warm-up gives the warnings %q", warnings)
	}
}
