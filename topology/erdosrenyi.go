package topology

import (
	"context"
	"math"

	"github.com/icnsim/icnsim/internal/config"
)

func init() {
	Register("erdos-renyi", "A random graph on routers, users and servers alike, redrawn until it is connected",
		erdosRenyi{Routers: 30, Users: 15, Servers: 5, P: 0.1, linkOptions: defaultLinks})
}

type erdosRenyi struct {
	Routers int     `key:"routers" min:"0" max:"1000000" doc:"nodes that store"`
	Users   int     `key:"users" min:"1" max:"1000000" doc:"nodes that ask"`
	Servers int     `key:"servers" min:"0" max:"1000000" doc:"nodes that produce"`
	P       float64 `key:"p" above:"0" max:"1" doc:"the probability that two nodes are linked"`
	linkOptions
}

func (e erdosRenyi) nodes() int { return e.Routers + e.Users + e.Servers }

func (e erdosRenyi) Validate() error {
	n := float64(e.nodes())
	// The chance of a connected graph falls as the exponential of this.
	const hopeless = 8
	if isolated := n * math.Pow(1-e.P, n-1); isolated > hopeless {
		return e.tooSparse()
	}
	return checkSize(n, e.P*n*(n-1)/2)
}

func (e erdosRenyi) tooSparse() error {
	n := float64(e.nodes())
	return config.Errorf("p", "%g is too low to connect %d nodes; raise it to about %.2g", e.P, e.nodes(), min(1, (math.Log(n)+1)/n))
}

func (e erdosRenyi) Generate(ctx context.Context, env Env) (*Graph, error) {
	const mostDraws = 20_000
	for range mostDraws {
		g, err := e.draw(env)
		if err != nil {
			return nil, err
		}
		if _, count := g.components(); count == 1 {
			return g, nil
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return nil, e.tooSparse()
}

// draw skips geometric gaps in the list of pairs, so it takes O(nodes + links).
func (e erdosRenyi) draw(env Env) (*Graph, error) {
	b := builder{options: e.linkOptions, env: env}
	for range e.Routers {
		b.add(Router)
	}
	for range e.Users {
		b.add(User)
	}
	for range e.Servers {
		b.add(Server)
	}
	n := e.nodes()
	for high, low := 1, -1; high < n; {
		gap := env.Rand().ExpFloat64() / -math.Log1p(-e.P)
		for low += 1 + int(min(gap, float64(n)*float64(n))); low >= high && high < n; high++ {
			low -= high
		}
		if high < n {
			b.join(NodeID(low), NodeID(high))
		}
	}
	return b.graph()
}
