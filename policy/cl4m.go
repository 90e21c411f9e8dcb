package policy

import (
	"context"

	"github.com/icnsim/icnsim/forwarding"
)

func init() {
	Register("cl4m", "Cache less for more: the cache of highest betweenness on the way back stores (Chai et al., 2012)", cl4mOptions{})
}

type cl4mOptions struct{}

func (cl4mOptions) Build(ctx context.Context, env Env) (Module, error) {
	betweenness, err := env.Graph.Betweenness(ctx)
	return cl4m{betweenness}, err
}

// cl4m marks the Interest as it leaves each cache that beats all before it, and
// the Data stays at the first such cache that it meets. So the serving cache
// takes no part, and ties go towards the user.
type cl4m struct{ betweenness []float64 }

// The Count of an Interest's tag, after its first cache. The Value is the highest betweenness so far.
const cl4mLeads, cl4mTrails = 1, 2

func (c cl4m) OnInterest(at *Router, interest *forwarding.Interest) bool {
	const tolerance = 1e-9 // symmetric nodes differ in the last bits
	if own := c.betweenness[at.ID]; interest.Tag.Count == 0 || own > interest.Tag.Value*(1+tolerance) {
		interest.Tag = forwarding.Tag{Count: cl4mLeads, Value: own}
	} else {
		interest.Tag.Count = cl4mTrails
	}
	return true
}

func (cl4m) Admit(_ *Router, interest *forwarding.Interest, data *forwarding.Data) bool {
	return interest.Tag.Count == cl4mLeads && claim(data)
}
