package topology_test

import (
	"fmt"
	"log"

	"github.com/icnsim/icnsim/topology"
)

// Routing follows weights, so the user avoids its direct link to the server.
func ExampleGraph_Toward() {
	const user, cache, server = 0, 1, 2
	g, err := topology.New(
		[]topology.Node{
			user:   {Name: "laptop", Role: topology.User},
			cache:  {Name: "cache", Role: topology.Router},
			server: {Name: "origin", Role: topology.Server},
		},
		[]topology.Link{{A: user, B: cache}, {A: cache, B: server}, {A: user, B: server, Weight: 5}},
	)
	if err != nil {
		log.Fatal(err)
	}
	routes := g.Toward(g.ByWeight, server)
	for _, node := range routes.Path(user) {
		fmt.Println(g.Nodes[node].Name, routes.Distance[node])
	}
	// Output:
	// laptop 2
	// cache 1
	// origin 0
}
