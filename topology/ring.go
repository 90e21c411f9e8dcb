package topology

import (
	"context"
	"math"
)

func init() {
	Register("ring", "Routers in a circle", ring{Routers: 10, hostOptions: defaultHosts, linkOptions: defaultLinks})
}

type ring struct {
	Routers int `key:"routers" min:"3" max:"1000000" doc:"the length of the circle"`
	hostOptions
	linkOptions
}

func (r ring) Validate() error { return r.validateFor(float64(r.Routers), float64(r.Routers)) }

func (r ring) Generate(_ context.Context, env Env) (*Graph, error) {
	b := builder{options: r.linkOptions, env: env}
	b.addRouters(r.Routers, onCircle(r.Routers))
	for i := range r.Routers {
		b.join(NodeID(i), NodeID((i+1)%r.Routers))
	}
	return b.graphWithHosts(r.hostOptions)
}

func onCircle(count int) func(i int) Position {
	return func(i int) Position {
		y, x := math.Sincos(2 * math.Pi * float64(i) / float64(count))
		return Position{x, y}
	}
}
