package topology

import (
	"context"

	"github.com/icnsim/icnsim/internal/config"
)

func init() {
	Register("fat-tree", "The three-layer data-centre network of Al-Fares, Loukissas and Vahdat",
		fatTree{K: 4, hostOptions: hostOptions{UsersAt: edgeRouters, ServersAt: coreRouters}, linkOptions: defaultLinks})
}

type fatTree struct {
	K int `key:"k" min:"2" max:"200" doc:"the ports of a switch, and the number of pods; even"`
	hostOptions
	linkOptions
}

func (f fatTree) Validate() error {
	if f.K%2 != 0 {
		return config.Errorf("k", "%d is odd, but half of a switch's ports lead up; use %d or %d", f.K, f.K-1, f.K+1)
	}
	return f.validateFor(float64(5*f.K*f.K/4), float64(f.K*f.K*f.K/2))
}

// Generate numbers the core first, then the aggregation layer, then the edge, each pod by pod.
func (f fatTree) Generate(ctx context.Context, env Env) (*Graph, error) {
	b := builder{options: f.linkOptions, env: env}
	half := f.K / 2
	cores, perLayer := half*half, f.K*half
	for depth, count := range []int{cores, perLayer, perLayer} {
		b.addRouters(count, func(i int) Position { return Position{(float64(i) + 0.5) / float64(count), 0.5 - 0.25*float64(depth)} })
	}
	for i := range perLayer {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		aggregation, pod, place := NodeID(cores+i), i/half, i%half
		for port := range half {
			b.join(NodeID(place*half+port), aggregation)
			b.join(aggregation, NodeID(cores+perLayer+pod*half+port))
		}
	}
	return b.graphWithHosts(f.hostOptions)
}
