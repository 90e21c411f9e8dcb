package policy

import (
	"context"

	"github.com/icnsim/icnsim/cache"
	"github.com/icnsim/icnsim/internal/plan"
	"github.com/icnsim/icnsim/policy/internal/placement"
)

func init() {
	Register("cee", "Cache everything everywhere, ignoring capacity: a bound, not a practical policy", cee{})
}

type cee struct{}

func (cee) Build(_ context.Context, env Env) (Module, error) {
	for _, router := range env.Routers {
		router.Store = cache.NewStore(cache.Unlimited, nil)
	}
	return always(true), nil
}

func (cee) Plan(ctx context.Context, p *plan.Problem) (*plan.Plan, error) {
	return placement.Everywhere(ctx, p, 1)
}
