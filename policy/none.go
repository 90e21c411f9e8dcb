package policy

import "context"

func init() {
	Register("none", "Store nothing", none{})
}

type none struct{}

func (none) Build(context.Context, Env) (Module, error) { return always(false), nil }
