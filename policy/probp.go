package policy

import (
	"context"
	"math/rand/v2"

	"github.com/icnsim/icnsim/forwarding"
	"github.com/icnsim/icnsim/internal/plan"
	"github.com/icnsim/icnsim/policy/internal/placement"
)

func init() {
	Register("probp", "Each router on the way back stores with probability p", probp{P: 0.5})
}

type probp struct {
	P float64 `key:"p" min:"0" max:"1" doc:"the probability of storing"`
}

func (o probp) Build(_ context.Context, env Env) (Module, error) {
	return coin{o.P, env.Streams.Rand("probp")}, nil
}

// Plan is the static baseline of the same name, which tosses one coin for each content.
func (o probp) Plan(ctx context.Context, p *plan.Problem) (*plan.Plan, error) {
	return placement.Everywhere(ctx, p, o.P)
}

type coin struct {
	p      float64
	random *rand.Rand
}

func (c coin) Admit(*Router, *forwarding.Interest, *forwarding.Data) bool {
	return c.random.Float64() < c.p
}
