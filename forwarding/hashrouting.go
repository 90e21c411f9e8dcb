package forwarding

import (
	"github.com/icnsim/icnsim/internal/draw"
	"github.com/icnsim/icnsim/topology"
	"github.com/icnsim/icnsim/workload"
)

func init() {
	Register("hash-routing", "A hash of the name picks the one cache that may hold it (Saino, Psaras and Pavlou, 2013)", hashRouting{Mode: "symmetric"})
}

type hashRouting struct {
	Mode string `key:"mode" enum:"symmetric,asymmetric,multicast" doc:"after a miss, Data returns through that cache, straight to the consumer, or to both"`
}

// Build gives each cache a share of the names in proportion to its capacity.
func (h hashRouting) Build(env Env) (Strategy, error) {
	caches, err := env.detourTargets()
	if err != nil || len(caches) == 0 {
		return Strategy{}, err
	}
	capacities := make([]float64, len(caches))
	for i, node := range caches {
		capacities[i] = float64(env.Stores[node].Capacity())
	}
	shares, salt := draw.NewAlias(capacities), env.Streams.Source("hash-routing").Uint64()
	delivery := map[string]Delivery{"symmetric": RetraceToVia, "asymmetric": Direct, "multicast": DirectAndVia}[h.Mode]
	return Strategy{Steer: func(_ topology.NodeID, name workload.Name) Detour {
		return Detour{Via: caches[shares.Draw(draw.Mix(salt+uint64(name)))], Delivery: delivery}
	}}, nil
}
