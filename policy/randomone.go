package policy

import (
	"context"
	"math/rand/v2"

	"github.com/icnsim/icnsim/forwarding"
)

func init() {
	Register("random-one", "One cache on the way back, drawn uniformly, stores (the baseline of Chai et al., 2012)", randomOneOptions{})
}

type randomOneOptions struct{}

func (randomOneOptions) Build(_ context.Context, env Env) (Module, error) {
	return randomOne{random: env.Streams.Rand("random-one")}, nil
}

type randomOne struct {
	countCaches
	random *rand.Rand
}

// Admit takes unclaimed Data with probability 1/k, where k caches are left, this one included.
func (r randomOne) Admit(_ *Router, interest *forwarding.Interest, data *forwarding.Data) bool {
	return data.Tag.Count == 0 && r.random.Int64N(max(1, interest.Tag.Count)) == 0 && claim(data)
}
