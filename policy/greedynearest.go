package policy

import (
	"context"

	"github.com/icnsim/icnsim/internal/plan"
	"github.com/icnsim/icnsim/policy/internal/energy"
)

func init() {
	Register("greedy-nearest", "Precompute a copy at the nearest router with room for each request (a baseline of Wang and Friderikos)", greedyNearest{defaultEnergy})
}

type greedyNearest struct{ energyOptions }

func (o greedyNearest) Plan(ctx context.Context, p *plan.Problem) (*plan.Plan, error) {
	return energy.GreedyNearest(ctx, p, o.rules())
}
