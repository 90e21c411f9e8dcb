package experiments_test

import (
	"context"
	"fmt"
	"log"

	"github.com/icnsim/icnsim/experiments"
)

func Example() {
	scenario, err := experiments.Parse([]byte(`
topology: {kind: line, routers: 2}
catalog: {contents: 1}
cache: {capacity: 1}
workload: {kind: zipf, requests: 10, arrivals: regular}
sweep:
  policy: [none, lce]
`))
	if err != nil {
		log.Fatal(err)
	}
	results, err := scenario.Run(context.Background(), experiments.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, result := range results {
		fmt.Println(result.Params, result.Metrics["hit_ratio"], result.Metrics["mean_hops"])
	}
	// Output:
	// policy=none 0 3
	// policy=lce 0.9 1.2
}
