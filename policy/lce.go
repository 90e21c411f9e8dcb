package policy

import "context"

func init() {
	Register("lce", "Leave a copy everywhere on the way back (Jacobson et al., 2009)", lce{})
}

type lce struct{}

func (lce) Build(context.Context, Env) (Module, error) { return always(true), nil }
