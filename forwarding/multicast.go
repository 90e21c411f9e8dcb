package forwarding

import "github.com/icnsim/icnsim/topology"

func init() {
	Register("multicast", "Forward to every neighbour that is nearer a producer", multicast{})
}

type multicast struct{}

func (multicast) Build(Env) (Strategy, error) {
	return Strategy{Choose: func(_ topology.NodeID, _ *Interest, hops []NextHop) []NextHop { return hops }}, nil
}
