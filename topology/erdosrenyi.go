package topology

import (
	"context"
	"iter"
	"math"
	"math/rand/v2"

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
	links := e.P * n * (n - 1) / 2
	// The draws needed grow as the exponential of the isolated nodes expected.
	const mostIsolated, mostWork = 8, 1e8
	if isolated := n * math.Pow(1-e.P, n-1); isolated > min(mostIsolated, max(1, math.Log(mostWork/(n+links)))) {
		return e.tooSparse()
	}
	return checkSize(n, links)
}

func (e erdosRenyi) tooSparse() error {
	n := float64(e.nodes())
	return config.Errorf("p", "%g is too low to connect %d nodes; raise it to about %.2g", e.P, e.nodes(), min(1, (math.Log(n)+1)/n))
}

func (e erdosRenyi) Generate(ctx context.Context, env Env) (*Graph, error) {
	const mostDraws = 20_000
	b := builder{options: e.linkOptions, env: env}
	b.addRouters(e.Routers, nil)
	for range e.Users {
		b.add(User)
	}
	for range e.Servers {
		b.add(Server)
	}
	for range mostDraws {
		b.links = b.links[:0]
		for low, high := range randomPairs(env.Rand(), e.nodes(), e.P) {
			b.join(low, high)
		}
		if len(b.components().Sizes) == 1 {
			return b.graph()
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return nil, e.tooSparse()
}

// randomPairs yields each pair of n nodes with probability p. It skips
// geometric gaps in the list of pairs, so it takes O(n + pairs yielded).
func randomPairs(random *rand.Rand, n int, p float64) iter.Seq2[NodeID, NodeID] {
	return func(yield func(low, high NodeID) bool) {
		rate := -math.Log1p(-p)
		for high, low := 1, -1; high < n; {
			gap := random.ExpFloat64() / rate
			for low += 1 + int(min(gap, float64(n)*float64(n))); low >= high && high < n; high++ {
				low -= high
			}
			if high < n && !yield(NodeID(low), NodeID(high)) {
				return
			}
		}
	}
}
