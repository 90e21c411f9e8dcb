// Command own-policy is icnsim with one more policy.
package main

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/icnsim/icnsim/cmd/icnsim/cli"
	"github.com/icnsim/icnsim/forwarding"
	"github.com/icnsim/icnsim/policy"
)

func init() {
	policy.Register("prefer-small", "Store with probability exp(-size/scale)", options{Scale: 100})
}

func main() { cli.Main() }

// options are what a scenario may write beside the policy's kind.
type options struct {
	Scale float64 `key:"scale" above:"0" doc:"the size that is stored 37% of the time"`
}

// Build is called once for each run.
func (o options) Build(_ context.Context, env policy.Env) (policy.Module, error) {
	return preferSmall{o.Scale, env.Streams.Rand("prefer-small")}, nil
}

type preferSmall struct {
	scale  float64
	random *rand.Rand
}

// Admit is called at each cache on the Data's way back.
func (p preferSmall) Admit(_ *policy.Router, _ *forwarding.Interest, data *forwarding.Data) bool {
	return p.random.Float64() < math.Exp(-float64(data.Size)/p.scale)
}
