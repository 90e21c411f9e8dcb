package forwarding

import (
	"github.com/icnsim/icnsim/internal/draw"
	"github.com/icnsim/icnsim/topology"
)

func init() {
	Register("ecmp", "Forward on one of the equally cheap routes", ecmp{By: "name"})
}

type ecmp struct {
	By string `key:"by" enum:"name,packet" doc:"name keeps each name to one route, by its hash; packet draws for each Interest"`
}

func (e ecmp) Build(env Env) (Strategy, error) {
	source := env.Streams.Source("ecmp")
	salt, byPacket := source.Uint64(), e.By == "packet"
	return Strategy{Choose: func(at topology.NodeID, interest *Interest, hops []NextHop) []NextHop {
		equal := 1
		for equal < len(hops) && sameCost(hops[equal].Cost, hops[0].Cost) {
			equal++
		}
		// With the node in the hash, successive routers choose independently.
		random := draw.Mix(draw.Mix(salt+uint64(at)) + uint64(interest.Name))
		if byPacket {
			random = source.Uint64()
		}
		return hops[draw.Below(random, equal):][:1]
	}}, nil
}
