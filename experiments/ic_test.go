package experiments_test

import (
	"slices"
	"testing"
)

// The hit ratios are those of the paper's Table III. One draw of the sizes moves them by up to 0.004.
func TestShortTreeRunIsNearThePaper(t *testing.T) {
	results := simulate(t, presetText(t, "ic-tree"), "replications=1", "workload.requests=800000", "workload.warmup=400000")
	lce, ic := results[0], results[1]
	wantNear(t, "LCE's hit ratio", lce.Metrics["hit_ratio"], 0.2583, 0.006)
	wantNear(t, "IC's hit ratio", ic.Metrics["hit_ratio"], 0.3648, 0.007)
	// Fig. 2: the top level holds the highest P·V, and the edge, which admits everything, smaller contents.
	edge, top := ic.Levels[0], ic.Levels[5]
	if edge.Caches != 64 || top.Caches != 2 || top.MeanPV < 1.5*edge.MeanPV || top.MeanSize <= edge.MeanSize {
		t.Errorf("the edge is %+v, and the top %+v", edge, top)
	}
}

func TestICFillsItsBinsAsWorkedByHand(t *testing.T) {
	// Levels are r1 and r2, then r3 to r6. By P·V the order is 3, 2, 4, 1, 5, and a cache holds 10.
	const scenario = `
topology: {kind: tree, height: 3}
catalog: {sizes: [1, 4, 5, 3, 1]}
cache: {capacity: 10, overrides: [{level: 1, capacity: 1}]}
workload: {kind: demand, requests: 3000, demand: [{node: u7, contents: [1, 2, 3, 4, 5], weights: [9, 5, 6, 4, 1]}]}`
	for policy, want := range map[string]int64{
		"ic":                         5 + 4,
		"{kind: ic, knapsack: true}": 5 + 4 + 1,
		"{kind: ic, b: 0}":           1 + 5 + 4,
		"{kind: ic, b: -1}":          1 + 3 + 4,
	} {
		if got := simulate(t, scenario, "policy="+policy)[0].Nodes[1].Used; got != want {
			t.Errorf("%s: the top cache holds %d, want %d", policy, got, want)
		}
	}
}

func TestICWithOneLevelIsLCE(t *testing.T) {
	results := simulate(t, smallTree, "topology=erdos-renyi", "sweep.policy=[lce, {kind: ic, levels: 1}, ic, {kind: ic, levels: 6}]")
	var hits []float64
	for _, result := range results {
		hits = append(hits, result.Metrics["hits"])
	}
	if !slices.Equal(hits, []float64{hits[0], hits[0], hits[2], hits[2]}) || hits[0] == hits[2] {
		t.Errorf("LCE, one level, the default and six levels give %v hits", hits)
	}
}
