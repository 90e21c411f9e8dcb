package policy

import (
	"context"

	"github.com/icnsim/icnsim/internal/plan"
	"github.com/icnsim/icnsim/policy/internal/energy"
)

func init() {
	Register("random-placement", "Precompute one copy of each requested content at a random router with room (a baseline of Wang and Friderikos)", randomPlacement{defaultEnergy})
}

type randomPlacement struct{ energyOptions }

func (o randomPlacement) Plan(ctx context.Context, p *plan.Problem) (*plan.Plan, error) {
	return energy.RandomPlacement(ctx, p, o.rules())
}
