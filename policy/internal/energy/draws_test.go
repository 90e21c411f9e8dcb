package energy

import (
	"fmt"
	"testing"

	"github.com/icnsim/icnsim/internal/config"
	"github.com/icnsim/icnsim/internal/plan"
	"github.com/icnsim/icnsim/sim"
	"github.com/icnsim/icnsim/topology"
	"github.com/icnsim/icnsim/workload"
)

// setting is a family of random problems with the paper's sizes, bandwidths and energies. Node 0 is the server.
type setting struct {
	nodes              int
	links              [][2]topology.NodeID
	access             string
	contents, requests int
	capacity           workload.Size
	bandwidth          topology.BitRate
	serverHops         int
	accuracy           float64
}

var (
	treeLinks  = [][2]topology.NodeID{{0, 1}, {1, 2}, {1, 3}, {2, 4}, {2, 5}, {2, 8}, {3, 6}, {3, 7}, {3, 9}}
	crossLinks = [][2]topology.NodeID{{2, 3}, {4, 5}, {4, 8}, {5, 6}, {6, 7}, {7, 9}, {8, 9}}
	// mobile is the presets' default.
	mobile = setting{10, append(crossLinks, treeLinks...), "[n4, n5, n6, n7]", 100, 100, 500, 500e6, 2, 1}
)

func (s setting) graph(t testing.TB) *topology.Graph {
	var nodes []topology.Node
	for id := range s.nodes {
		nodes = append(nodes, topology.Node{Name: fmt.Sprint("n", id), Role: topology.Router})
	}
	nodes[0].Role = topology.Server
	var links []topology.Link
	for _, ends := range s.links {
		link := topology.Link{A: ends[0], B: ends[1], Bandwidth: s.bandwidth}
		if ends[0] == 0 {
			link.Hops = s.serverHops
		}
		links = append(links, link)
	}
	return must(topology.New(nodes, links))(t)
}

func (s setting) draw(t testing.TB, seed int) *plan.Problem {
	streams := sim.Streams(seed)
	random, rates := streams.Rand("catalogue"), map[workload.ContentID]topology.BitRate{}
	p := &plan.Problem{
		Graph: s.graph(t), Unit: 1e6, Streams: streams, Capacity: make([]workload.Size, s.nodes),
		Catalog: workload.NewCatalog(s.contents, func(id workload.ContentID) workload.Size {
			rates[id] = 1e6 * topology.BitRate(10+random.IntN(91))
			return workload.Size(10 + random.IntN(91))
		}),
		Producers: [][]topology.NodeID{{0}}, PrefixOf: func(workload.ContentID) int { return 0 },
		Bandwidth: func(id workload.ContentID) topology.BitRate { return rates[id] },
		Energy:    plan.Energy{Caching: 2.5e-9, Transport: 4e-8, Epoch: 10 * sim.Second},
		Warn:      func(message string) { t.Log(message) },
	}
	for node := 1; node < s.nodes; node++ {
		p.Capacity[node] = s.capacity
	}
	generator := config.Must[workload.Generator](fmt.Sprintf("{kind: eighty-twenty, nodes: %s, requests: %d, accuracy: %g}", s.access, s.requests, s.accuracy))
	w := must(generator.Value.Generate(t.Context(), workload.Env{Graph: p.Graph, Catalog: p.Catalog, Streams: streams, Epoch: p.Energy.Epoch}))(t)
	p.Demand, p.Predicted = must(w.Law.Demands())(t), w.Predicted
	return p
}

func must[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}
