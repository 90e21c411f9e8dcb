package policy

import (
	"context"

	"github.com/icnsim/icnsim/forwarding"
)

func init() {
	Register("lcd", "Leave a copy one cache down from the serving node (Laoutaris, Che and Stavrakakis, 2006)", lcd{})
}

type lcd struct{}

func (l lcd) Build(context.Context, Env) (Module, error) { return l, nil }

func (lcd) Admit(_ *Router, _ *forwarding.Interest, data *forwarding.Data) bool { return claim(data) }
