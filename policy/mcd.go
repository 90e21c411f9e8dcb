package policy

import (
	"context"

	"github.com/icnsim/icnsim/forwarding"
)

func init() {
	Register("mcd", "Move the copy one cache down from the serving node (Laoutaris, Che and Stavrakakis, 2006)", mcd{})
}

type mcd struct {
	lcd
	countCaches
}

func (m mcd) Build(context.Context, Env) (Module, error) { return m, nil }

// OnServe gives up the copy, unless there is no cache below to take it.
func (mcd) OnServe(at *Router, interest *forwarding.Interest, data *forwarding.Data) {
	if at != nil && interest.Tag.Count > 1 {
		at.Store.Remove(data.Name)
	}
}
