package experiments_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/icnsim/icnsim/experiments"
	"github.com/icnsim/icnsim/internal/metric"
)

func firstResultOf(t *testing.T, scenario string, overrides ...string) *experiments.Result {
	t.Helper()
	s, err := experiments.Parse([]byte(scenario), overrides...)
	if err != nil {
		t.Fatal(err)
	}
	results, err := s.Run(t.Context(), experiments.Options{Details: true})
	if err != nil {
		t.Fatal(err)
	}
	return results[0]
}

// The figures are those of Icarus (commit 49af6ea), whose own second seed moved
// hit ratios by up to 0.004 and hops by up to 0.009.
func TestPoliciesAgreeWithIcarus(t *testing.T) {
	const tree = `
version: 1
topology: {kind: tree, branching: 2, height: 5}
catalog: {contents: 1000, size: 1}
workload: {kind: zipf, alpha: 0.8, requests: 300000, warmup: 100000}
cache: {capacity: 20}
`
	for _, row := range []struct {
		policy, replacement string
		hitRatio, hops      float64
	}{
		{"none", "lru", 0.0000, 5.000},
		{"lce", "lru", 0.2302, 4.243},
		{"lcd", "lru", 0.3530, 3.749},
		{"edge", "lru", 0.1441, 4.424},
		{"probcache", "lru", 0.3695, 3.943},
		{"cl4m", "lru", 0.3530, 3.749},
		{"probp", "lru", 0.2681, 4.126},
		{"random-one", "lru", 0.3134, 3.977},
		{"lce", "fifo", 0.2263, 4.280},
		{"lce", "random", 0.2423, 4.243},
		{"lce", "slru", 0.3473, 3.831},
		{"lce", "lfu-admit", 0.3839, 3.684},
		{"lce", "perfect-lfu", 0.4718, 3.407},
		{"lce", "climb", 0.4170, 3.596},
	} {
		for _, engine := range []string{"packet", "instant"} {
			t.Run(row.policy+"/"+row.replacement+"/"+engine, func(t *testing.T) {
				m := firstResultOf(t, tree, "engine="+engine, "policy="+row.policy, "cache.replacement="+row.replacement).Metrics
				hitRatio, hops := m[metric.HitRatio], m[metric.MeanHops]
				t.Logf("hit ratio %.4f (%+.4f), hops %.3f (%+.3f)", hitRatio, hitRatio-row.hitRatio, hops, hops-row.hops)
				if math.Abs(hitRatio-row.hitRatio) > 0.01 || math.Abs(hops-row.hops) > 0.03 {
					t.Error("the tolerances are 0.01 and 0.03")
				}
			})
		}
	}
}

// The route is u–a–hub–b–s. The hub also joins two cycles to the rest, so it has
// the highest betweenness, though b is the first cache below the server.
func TestCL4MChoosesTheHubOfAGraphWithCycles(t *testing.T) {
	const graph = `
version: 1
topology:
  kind: explicit
  nodes: [{name: s, role: server}, {name: b}, {name: hub}, {name: a}, {name: u, role: user}, {name: w}, {name: x}, {name: y}, {name: z}]
  links: [{a: s, b: b}, {a: b, b: hub}, {a: hub, b: a}, {a: a, b: u},
    {a: hub, b: w}, {a: w, b: x}, {a: x, b: b}, {a: hub, b: y}, {a: y, b: z}, {a: z, b: hub}]
catalog: {contents: 1}
cache: {capacity: 1}
workload: {kind: zipf, arrivals: regular}
`
	for policy, holders := range map[string][]string{"cl4m": {"hub", "hub a", "hub a"}, "lcd": {"b", "b hub", "b hub a"}} {
		for _, engine := range []string{"packet", "instant"} {
			for i, want := range holders {
				var got []string
				for _, node := range firstResultOf(t, graph, "engine="+engine, "policy="+policy, fmt.Sprint("workload.requests=", i+1)).Nodes {
					if node.Used > 0 {
						got = append(got, node.Name)
					}
				}
				if strings.Join(got, " ") != want {
					t.Errorf("%s on the %s engine, after %d requests: copies at %v, want %s", policy, engine, i+1, got, want)
				}
			}
		}
	}
}

func TestComparisonPresetsStayBelowTheirYardstick(t *testing.T) {
	for _, preset := range []string{"compare-admission", "compare-replacement"} {
		s, err := experiments.Load(preset, "replications=1", "workload.requests=40000", "workload.warmup=20000")
		if err != nil {
			t.Fatal(err)
		}
		results, err := s.Run(t.Context(), experiments.Options{})
		if err != nil {
			t.Fatal(err)
		}
		for _, r := range results {
			if hits, best := r.Metrics[metric.HitRatio], r.Metrics[metric.StaticHitRatio]; hits < 0.05 || hits > best {
				t.Errorf("%s at %v: a hit ratio of %.3f, where the best static one is %.3f", preset, r.Params, hits, best)
			}
		}
	}
}

func TestBeladyRunsOnlyOnASingleCacheWithATrace(t *testing.T) {
	// A textbook example, on which three frames fault 9 times at best and 12 times under LRU.
	path := filepath.Join(t.TempDir(), "trace.txt")
	if err := os.WriteFile(path, []byte(strings.ReplaceAll("7 0 1 2 0 3 0 4 2 3 0 3 2 1 2 0 1 7 0 1 ", " ", "\n")), 0o600); err != nil {
		t.Fatal(err)
	}
	scenario := fmt.Sprintf("{version: 1, topology: line, workload: {kind: trace, path: %q}, cache: {capacity: 3, replacement: belady}}", path)
	for _, engine := range []string{"packet", "instant"} {
		for replacement, want := range map[string]float64{"belady": 9, "lru": 12} {
			if got := firstResultOf(t, scenario, "engine="+engine, "cache.replacement="+replacement).Metrics[metric.Misses]; got != want {
				t.Errorf("%s on the %s engine: %g misses, want %g", replacement, engine, got, want)
			}
		}
	}
	for _, override := range []string{"topology=tree", "workload=zipf"} {
		s, err := experiments.Parse([]byte(scenario), override)
		if err == nil {
			_, err = s.Check(t.Context())
		}
		if !experiments.IsBadInput(err) || !strings.Contains(err.Error(), "cache.replacement: belady must know the future") {
			t.Errorf("with %s: got %v", override, err)
		}
	}
}
