package policy

import (
	"context"

	"github.com/icnsim/icnsim/internal/plan"
	"github.com/icnsim/icnsim/policy/internal/energy"
)

func init() {
	Register("none", "Store nothing; solve gives the energy of fetching everything from the servers", none{defaultDelivery})
}

type none struct{ deliveryOption }

func (none) Build(context.Context, Env) (Module, error) { return always(false), nil }

func (o none) Plan(ctx context.Context, p *plan.Problem) (*plan.Plan, error) {
	return energy.NoCaching(ctx, p, o.unicast())
}
