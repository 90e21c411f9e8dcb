package forwarding_test

import (
	"context"
	"fmt"
	"log"

	"github.com/icnsim/icnsim/experiments"
	"github.com/icnsim/icnsim/forwarding"
	"github.com/icnsim/icnsim/topology"
)

// scenicRoute is a strategy that takes the dearest of the next hops.
type scenicRoute struct{}

func (scenicRoute) Build(forwarding.Env) (forwarding.Strategy, error) {
	return forwarding.Strategy{
		Choose: func(_ topology.NodeID, _ *forwarding.Interest, hops []forwarding.NextHop) []forwarding.NextHop {
			return hops[len(hops)-1:]
		},
	}, nil
}

func init() { forwarding.Register("scenic-route", "Take the dearest next hop", scenicRoute{}) }

func ExampleRegister() {
	scenario, err := experiments.Parse([]byte(`
topology:
  kind: explicit
  nodes: [{name: u, role: user}, {name: r}, {name: s, role: server}]
  links: [{a: u, b: s, hops: 2}, {a: u, b: r, hops: 4}, {a: r, b: s}]
workload: {requests: 10}
policy: none
sweep:
  forwarding: [best-route, scenic-route]
`))
	if err != nil {
		log.Fatal(err)
	}
	results, err := scenario.Run(context.Background(), experiments.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, result := range results {
		fmt.Println(result.Params, result.Metrics["mean_hops"])
	}
	// Output:
	// forwarding=best-route 2
	// forwarding=scenic-route 5
}
