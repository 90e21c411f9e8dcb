package topology

import (
	"context"
	"math"

	"github.com/icnsim/icnsim/internal/config"
)

func init() {
	Register("tree", "A complete tree: a server at the root, users at the leaves, routers between",
		tree{Branching: 2, Height: 5, linkOptions: defaultLinks})
}

type tree struct {
	Branching int `key:"branching" min:"1" doc:"children of each inner node"`
	Height    int `key:"height" min:"1" doc:"links from a user to the server"`
	linkOptions
}

func (t tree) Validate() error {
	nodes := float64(t.Height) + 1
	if k := float64(t.Branching); k > 1 {
		nodes = (math.Pow(k, nodes) - 1) / (k - 1)
	}
	if nodes > maxNodes {
		return config.Errorf("height", "this tree has %.4g nodes, over the limit of %d; lower height or branching", nodes, maxNodes)
	}
	return nil
}

func (t tree) Generate(_ context.Context, env Env) (*Graph, error) {
	b := builder{options: t.linkOptions, env: env}
	parents := []NodeID{b.add(Server)}
	for depth := 1; depth <= t.Height; depth++ {
		role := Router
		if depth == t.Height {
			role = User
		}
		var children []NodeID
		for _, parent := range parents {
			for range t.Branching {
				child := b.add(role)
				b.join(parent, child)
				children = append(children, child)
			}
		}
		parents = children
	}
	return b.graph()
}
