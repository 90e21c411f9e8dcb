package energy

import (
	"context"
	"slices"

	"github.com/icnsim/icnsim/internal/plan"
	"github.com/icnsim/icnsim/topology"
	"github.com/icnsim/icnsim/workload"
)

// inTurn decides the contents one after another. Each decision books what it uses.
func (m *model) inTurn(ctx context.Context, decide func(*ledger, *content) choice) ([]choice, error) {
	free, choices := m.newLedger(), make([]choice, len(m.contents))
	for i := range m.contents {
		choices[i] = decide(free, &m.contents[i])
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return choices, nil
}

// GreedyNearest serves each want from the nearest router that has a path with
// room and either holds the content or has room for it.
func GreedyNearest(ctx context.Context, problem *plan.Problem, rules Rules) (*plan.Plan, error) {
	return planWith(ctx, problem, rules, func(m *model) ([]choice, error) { return m.inTurn(ctx, packNearest) })
}

func packNearest(free *ledger, c *content) (ch choice) {
	for w, want := range c.wants {
		left := want.flows
		for _, s := range want.routers {
			before, held := left, slices.Contains(ch.copies, s.node)
			if held || free.storage[s.node] >= c.size {
				left, ch.flows = free.fill(c, w, s, left, ch.flows)
			}
			if left < before && !held {
				free.storage[s.node] -= c.size
				ch.copies = append(ch.copies, s.node)
			}
			if left == 0 {
				break
			}
		}
		_, ch.flows = free.fallBack(c, w, left, ch.flows)
	}
	return ch
}

// RandomPlacement stores each content at one router, drawn from those with room.
func RandomPlacement(ctx context.Context, problem *plan.Problem, rules Rules) (*plan.Plan, error) {
	random := problem.Streams.Rand("random-placement")
	return planWith(ctx, problem, rules, func(m *model) ([]choice, error) {
		return m.inTurn(ctx, func(free *ledger, c *content) (ch choice) {
			if open := free.roomFor(c); len(open) > 0 {
				ch.copies = []topology.NodeID{open[random.IntN(len(open))]}
				free.storage[ch.copies[0]] -= c.size
			}
			ch.flows = free.routeNearest(c, ch.copies)
			return ch
		})
	})
}

// NoCaching sends every flow on the shortest path to a producer. It is the
// yardstick of the energy gain, and is feasible however full the links are.
func NoCaching(ctx context.Context, problem *plan.Problem, unicast bool) (*plan.Plan, error) {
	bare, rules := *problem, Rules{Unicast: unicast, Paths: 1}
	bare.Capacity, bare.Predicted = make([]workload.Size, len(problem.Capacity)), nil
	p, err := planWith(ctx, &bare, rules, func(m *model) ([]choice, error) {
		return m.inTurn(ctx, func(_ *ledger, c *content) choice { return c.uncached() })
	})
	if err == nil {
		p.Status, p.Reason = plan.Feasible, ""
	}
	return p, err
}

func (c *content) uncached() (ch choice) {
	for w, want := range c.wants {
		ch.flows = append(ch.flows, flow{w, want.producers[0].paths[0], want.flows})
	}
	return ch
}
