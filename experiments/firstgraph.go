package experiments

import (
	"context"
	"slices"

	"github.com/icnsim/icnsim/sim"
	"github.com/icnsim/icnsim/topology"
)

// Graph returns the network of the first run, and the warnings from building it. Do not change it.
func (s *Scenario) Graph(ctx context.Context) (graph *topology.Graph, warnings []string, err error) {
	defer recoverInto(&err)
	first := s.points[0]
	drawn, err := s.graphs.get(ctx, first.Topology, sim.Streams(first.seedOf(0)))
	return drawn.graph, slices.Clone(drawn.warnings), first.blame(err)
}
