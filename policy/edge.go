package policy

import (
	"context"

	"github.com/icnsim/icnsim/forwarding"
)

func init() {
	Register("edge", "Look up and store only at the first cache on the path (Fayazbakhsh et al., 2013)", edge{})
}

type edge struct{}

func (e edge) Build(context.Context, Env) (Module, error) { return e, nil }

func (edge) OnInterest(_ *Router, interest *forwarding.Interest) bool {
	interest.Tag.Count++
	return interest.Tag.Count == 1
}

func (edge) Admit(_ *Router, interest *forwarding.Interest, _ *forwarding.Data) bool {
	return interest.Tag.Count == 1
}
