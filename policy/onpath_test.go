package policy

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/icnsim/icnsim/cache"
	"github.com/icnsim/icnsim/forwarding"
	"github.com/icnsim/icnsim/internal/config"
	"github.com/icnsim/icnsim/topology"
	"github.com/icnsim/icnsim/workload"
)

// testPath is a line of caches, from the user's end, that calls a module as the engines do.
type testPath struct {
	module  Module
	routers []*Router
}

// newTestPath makes content k as popular as 1/k.
func newTestPath(t *testing.T, policy string, capacities ...workload.Size) testPath {
	t.Helper()
	env := Env{Streams: 1, Popularity: func(context.Context) (func(workload.ContentID) float64, error) {
		return func(content workload.ContentID) float64 { return 1 / float64(content) }, nil
	}}
	nodes, links := []topology.Node{{Name: "user", Role: topology.User}}, []topology.Link(nil)
	for i, capacity := range capacities {
		id := topology.NodeID(i + 1)
		nodes, links = append(nodes, topology.Node{Name: fmt.Sprint(id), Role: topology.Router}), append(links, topology.Link{A: id - 1, B: id})
		env.Routers = append(env.Routers, &Router{ID: id, Store: cache.NewStore(capacity, nil)})
	}
	var err error
	if env.Graph, err = topology.New(nodes, links); err != nil {
		t.Fatal(err)
	}
	module, err := config.Must[Builder](policy).Value.Build(t.Context(), env)
	if err != nil {
		t.Fatal(err)
	}
	return testPath{module, env.Routers}
}

// request returns which caches hold the item afterwards, as in "-x-".
func (p testPath) request(item cache.Item) (holders string) {
	interest, data := forwarding.Interest{Name: item.Name}, forwarding.Data{Name: item.Name, Size: item.Size}
	var pending []forwarding.Interest
	var serving *Router
	for _, at := range p.routers {
		if hook, ok := p.module.(InterestHook); (!ok || hook.OnInterest(at, &interest)) && at.Store.Lookup(item.Name) {
			serving = at
			break
		}
		pending = append(pending, interest)
	}
	if hook, ok := p.module.(ServeHook); ok {
		hook.OnServe(serving, &interest, &data)
	}
	for i, interest := range slices.Backward(pending) {
		if p.module.Admit(p.routers[i], &interest, &data) {
			p.routers[i].Store.Insert(item)
		}
	}
	for _, at := range p.routers {
		holders += map[bool]string{true: "x", false: "-"}[at.Store.Contains(item.Name)]
	}
	return holders
}

func TestWhereRepeatedRequestsLeaveCopies(t *testing.T) {
	for policy, want := range map[string][]string{
		"lcd":   {"---x", "--xx", "-xxx", "xxxx", "xxxx"},
		"mcd":   {"---x", "--x-", "-x--", "x---", "x---"},
		"edge":  {"x---", "x---"},
		"2-lru": {"----", "xxxx"},
		"cl4m":  {"-x--", "xx--", "xx--"}, // betweenness goes as 3, 4, 3, 0
	} {
		path := newTestPath(t, policy, 5, 5, 5, 5)
		for i, holders := range want {
			if got := path.request(cache.Item{Name: 1, Size: 1}); got != holders {
				t.Errorf("%s, request %d: got %s, want %s", policy, i+1, got, holders)
			}
		}
	}
}

func TestCL4MBreaksTiesTowardsTheUser(t *testing.T) {
	path := newTestPath(t, "cl4m", 5, 5, 5, 5)
	path.module = cl4m{[]float64{0, 0, 0.3, 0.1, math.Nextafter(0.3, 1)}}
	for _, want := range []string{"-x--", "xx--"} {
		if got := path.request(cache.Item{Name: 1, Size: 1}); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestEdgeIgnoresCopiesFurtherUp(t *testing.T) {
	path := newTestPath(t, "edge", 2, 2)
	above := path.routers[1].Store
	above.Insert(cache.Item{Name: 1, Size: 1})
	above.Insert(cache.Item{Name: 2, Size: 1})
	path.request(cache.Item{Name: 1, Size: 1})
	if above.Insert(cache.Item{Name: 3, Size: 1}); above.Contains(1) {
		t.Error("the request counted as a use at the second cache")
	}
}

func TestStoringProbabilities(t *testing.T) {
	const rounds = 20_000
	for _, c := range []struct {
		policy  string
		fromTop bool // the last cache serves
		want    []float64
	}{
		{"random-one", false, []float64{0.25, 0.25, 0.25, 0.25}},
		{"random-one", true, []float64{1. / 3, 1. / 3, 1. / 3, 1}},
		{"{kind: probcache, window: 5}", false, []float64{30. / 50, 60. / 100 * 81 / 256, 100. / 150 / 16, 100. / 200 / 256}},
		{"{kind: probcache, window: 2}", true, []float64{30. / 20 * 81 / 256, 60. / 40 / 16, 100. / 60 / 256, 1}},
	} {
		path, stored := newTestPath(t, c.policy, 10, 20, 30, 40), make([]float64, 4)
		for name := workload.Name(1); name <= rounds; name++ {
			item := cache.Item{Name: name, Size: 1}
			if c.fromTop {
				path.routers[3].Store.Insert(item)
			}
			for i, mark := range path.request(item) {
				if mark == 'x' {
					stored[i]++
				}
			}
		}
		for i, p := range c.want {
			if got := stored[i] / rounds; math.Abs(got-p) > 4*math.Sqrt(p*(1-p)/rounds) {
				t.Errorf("%s, cache %d: stored %.4f, want %.4f", c.policy, i+1, got, p)
			}
		}
	}
}

func TestTwoLRUNotesHitsAndForgets(t *testing.T) {
	path := newTestPath(t, "2-lru", 2)
	for i, step := range []struct {
		name workload.Name
		want string
	}{{1, "-"}, {1, "x"}, {2, "-"}, {1, "x"}, {3, "-"}, {2, "-"}, {3, "x"}} {
		if got := path.request(cache.Item{Name: step.name, Size: 1}); got != step.want {
			t.Errorf("request %d: got %s, want %s", i+1, got, step.want)
		}
	}
}

func TestSizeWeightedFollowsAPlainVersion(t *testing.T) {
	const capacity = 60
	for _, theta := range []float64{-1, 0, 0.5, 1} {
		path := newTestPath(t, fmt.Sprintf("{kind: size-weighted, theta: %g}", theta), capacity)
		weight := func(item cache.Item) float64 { return math.Pow(float64(item.Size), theta) * (1 / float64(item.Name)) }
		var stored []cache.Item // heaviest first
		for i := range workload.Name(400) {
			name := 1 + (199-i/2+i*i%37)%200 // the popular ones come late
			item := cache.Item{Name: name, Size: workload.Size(1 + name*7%20)}
			path.request(item)
			kept, used := stored, item.Size
			for _, other := range kept {
				used += other.Size
			}
			for ; used > capacity && weight(kept[len(kept)-1]) < weight(item); kept = kept[:len(kept)-1] {
				used -= kept[len(kept)-1].Size
			}
			if used <= capacity && !slices.Contains(stored, item) {
				stored = append(kept, item)
				slices.SortFunc(stored, func(a, b cache.Item) int {
					return cmp.Or(cmp.Compare(weight(b), weight(a)), cmp.Compare(a.Name, b.Name))
				})
			}
			store := path.routers[0].Store
			if store.Len() != len(stored) || slices.ContainsFunc(stored, func(x cache.Item) bool { return !store.Contains(x.Name) }) {
				t.Fatalf("theta %g, request %d: holds %v, want %v", theta, i, slices.Collect(store.All()), stored)
			}
		}
	}
}
