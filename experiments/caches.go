package experiments

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/icnsim/icnsim/cache"
	"github.com/icnsim/icnsim/internal/config"
	"github.com/icnsim/icnsim/internal/plan"
	"github.com/icnsim/icnsim/policy"
	"github.com/icnsim/icnsim/topology"
	"github.com/icnsim/icnsim/workload"
)

type cacheSettings struct {
	Capacity    capacity                     `key:"capacity" doc:"of each router: units, bytes such as 500MB, a share of the catalogue such as 1%, or unlimited"`
	Replacement config.Choice[cache.Builder] `key:"replacement" doc:"what a full store evicts"`
	Budget      *budget                      `key:"budget" doc:"a total for the network, in place of capacity"`
	Overrides   []cacheOverride              `key:"overrides" doc:"other settings for some routers; a later entry wins"`
}

type budget struct {
	Total  capacity  `key:"total" required:"true" doc:"written like capacity"`
	Spread string    `key:"spread" enum:"uniform,degree,betweenness,edge,level" doc:"what each router's share is in proportion to; uniform if left out"`
	Levels []float64 `key:"levels" min:"0" max:"1e15" doc:"for spread: level, the share of each level from the edge up, split evenly inside it; equal shares if left out"`
}

func (b *budget) Validate() error {
	if b.Total.measure == unlimited {
		return config.Errorf("total", "a budget has a limit; give one, or write cache.capacity: unlimited")
	}
	// Beside another spread they are allowed, so that spread can be swept.
	if len(b.Levels) > 0 && b.Spread == "" {
		return config.Errorf("levels", "a budget is spread uniformly unless told otherwise; add spread: level")
	}
	return nil
}

type cacheOverride struct {
	Nodes       []string                      `key:"nodes" doc:"the routers' names"`
	Level       *int                          `key:"level" min:"1" doc:"or all routers this many links from the nearest user"`
	Capacity    *capacity                     `key:"capacity" doc:"their capacity"`
	Replacement config.Choice[cache.Builder]  `key:"replacement" doc:"their replacement"`
	Policy      config.Choice[policy.Builder] `key:"policy" doc:"their decision module"`
}

func (o *cacheOverride) Validate() error {
	if (len(o.Nodes) == 0) == (o.Level == nil) {
		return config.Errorf("", "say which routers this is for, with either nodes or level")
	}
	return nil
}

func overrideKey(index int) string { return fmt.Sprintf("cache.overrides.%d", index) }

func (c *cacheSettings) checkPolicies(main policy.Builder) error {
	_, mainIsPlanned := main.(plan.Static)
	for i, o := range c.Overrides {
		if _, isPlanned := o.Policy.Value.(plan.Static); isPlanned || mainIsPlanned && o.Policy.Value != nil {
			return config.Errorf(overrideKey(i)+".policy", "a planned placement covers the whole network and mixes with no other policy; remove this")
		}
	}
	return nil
}

// site is one router's settings. Its indices count from 1 into the overrides, with 0 for the scenario's own.
type site struct {
	node                topology.NodeID
	capacity            workload.Size
	replacement, policy int
}

// planSites gives every router its capacity, replacement and policy.
func (in *instance) planSites(ctx context.Context) error {
	for _, node := range in.graph.WithRole(topology.Router) {
		in.sites = append(in.sites, site{node: node})
	}
	if err := in.setCapacities(ctx); err != nil {
		return err
	}
	for i, o := range in.Cache.Overrides {
		if err := in.applyOverride(ctx, i+1, o); err != nil {
			return config.Within(overrideKey(i), err)
		}
	}
	return nil
}

func (in *instance) setCapacities(ctx context.Context) error {
	if b := in.Cache.Budget; b != nil {
		if in.Cache.Capacity != defaultSettings().Cache.Capacity {
			in.warn("cache.budget sets the capacities, so cache.capacity plays no part; remove one, or change cache.budget.total")
		}
		return config.Within("cache.budget", in.spread(ctx, b))
	}
	each, err := in.resolve(ctx, in.Cache.Capacity)
	for i := range in.sites {
		in.sites[i].capacity = each
	}
	return config.Within("cache.capacity", err)
}

func (in *instance) applyOverride(ctx context.Context, number int, o cacheOverride) error {
	named := map[topology.NodeID]bool{}
	for _, name := range o.Nodes {
		node, err := in.graph.Find(name)
		if err != nil {
			return config.Within("nodes", err)
		}
		if role := in.graph.Nodes[node].Role; role != topology.Router {
			return config.Errorf("nodes", "%q is a %s, and only routers store; name a router", name, role)
		}
		named[node] = true
	}
	size, err := in.resolve(ctx, *cmp.Or(o.Capacity, &capacity{}))
	if err != nil {
		return err
	}
	matched := false
	for i := range in.sites {
		s := &in.sites[i]
		if !named[s.node] && (o.Level == nil || in.levels[s.node] != *o.Level) {
			continue
		}
		matched = true
		if o.Capacity != nil {
			s.capacity = size
		}
		if o.Replacement.Value != nil {
			s.replacement = number
		}
		if o.Policy.Value != nil {
			s.policy = number
		}
	}
	if !matched {
		return config.Errorf("level", "no router is at level %d; count links from the nearest user, from 1", *o.Level)
	}
	return nil
}

// spread shares a budget out exactly, by largest remainders.
func (in *instance) spread(ctx context.Context, b *budget) error {
	total, err := in.resolve(ctx, b.Total)
	if err != nil {
		return err
	}
	weights, err := in.budgetWeights(ctx, b)
	if err != nil {
		return err
	}
	var sum float64
	for _, weight := range weights {
		sum += weight
	}
	if sum == 0 {
		return config.Errorf("spread", "this gives no router a share; choose another spread, or other levels")
	}
	left, remainders, order := total, make([]float64, len(weights)), make([]int, len(weights))
	for i, weight := range weights {
		whole, fraction := math.Modf(float64(total) * weight / sum)
		in.sites[i].capacity, remainders[i], order[i] = workload.Size(whole), fraction, i
		left -= workload.Size(whole)
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(remainders[b], remainders[a]) })
	for _, i := range order[:max(0, min(int(left), len(order)))] {
		in.sites[i].capacity++
	}
	return nil
}

func (in *instance) budgetWeights(ctx context.Context, b *budget) ([]float64, error) {
	var betweenness []float64
	if b.Spread == "betweenness" {
		var err error
		if betweenness, err = in.graph.Betweenness(ctx); err != nil {
			return nil, err
		}
	}
	atLevel, top := map[int]float64{}, 0
	for _, s := range in.sites {
		atLevel[in.levels[s.node]]++
		top = max(top, in.levels[s.node])
	}
	shares := b.Levels
	if b.Spread == "level" && len(shares) != 0 && len(shares) != top {
		return nil, config.Errorf("levels", "%d shares are listed, and the network has %d levels; list one for each", len(shares), top)
	} else if len(shares) == 0 {
		shares = slices.Repeat([]float64{1}, top)
	}
	weights := make([]float64, len(in.sites))
	for i, s := range in.sites {
		switch level := in.levels[s.node]; {
		case b.Spread == "degree":
			weights[i] = float64(len(in.graph.Arcs(s.node)))
		case b.Spread == "betweenness":
			weights[i] = betweenness[s.node]
		case b.Spread == "level" && level > 0:
			weights[i] = shares[level-1] / atLevel[level]
		case b.Spread == "edge" && level == 1, b.Spread == "uniform", b.Spread == "":
			weights[i] = 1
		}
	}
	return weights, nil
}

// levelsOf counts the links from each node to the nearest consumer. A router
// that asks is at level 1, like one beside a user. Nodes out of reach get -1.
func levelsOf(g *topology.Graph, consumers []topology.NodeID) []int {
	levels := slices.Repeat([]int{-1}, len(g.Nodes))
	var waiting []topology.NodeID
	for level, role := range []topology.Role{topology.User, topology.Router} {
		for _, node := range consumers {
			if g.Nodes[node].Role == role {
				levels[node], waiting = level, append(waiting, node)
			}
		}
	}
	for ; len(waiting) > 0; waiting = waiting[1:] {
		for _, arc := range g.Arcs(waiting[0]) {
			if next := g.Head(arc); levels[next] < 0 {
				levels[next], waiting = levels[waiting[0]]+1, append(waiting, next)
			}
		}
	}
	return levels
}
