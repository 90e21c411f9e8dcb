package workload_test

import (
	"context"
	"fmt"
	"io"
	"log"

	"github.com/icnsim/icnsim/sim"
	"github.com/icnsim/icnsim/topology"
	"github.com/icnsim/icnsim/workload"
)

// scan has the first user ask for every content in turn, which defeats LRU.
type scan struct {
	Passes int `key:"passes" min:"1" doc:"how often the catalogue is read"`
}

func (s scan) Generate(_ context.Context, env workload.Env) (*workload.Workload, error) {
	users, requests := env.Graph.WithRole(topology.User)[:1], s.Passes*env.Catalog.Len()
	open := func() (workload.Stream, error) {
		return &scanStream{catalog: env.Catalog, user: users[0], requests: requests}, nil
	}
	return &workload.Workload{Open: open, Consumers: users, Requests: int64(requests)}, nil
}

type scanStream struct {
	catalog          *workload.Catalog
	user             topology.NodeID
	issued, requests int
}

func (s *scanStream) Read(batch []workload.Request) (n int, err error) {
	if s.issued == s.requests {
		return 0, io.EOF
	}
	for ; n < len(batch) && s.issued < s.requests; n, s.issued = n+1, s.issued+1 {
		content := workload.ContentID(s.issued%s.catalog.Len() + 1)
		batch[n] = workload.Request{At: sim.Time(s.issued) * sim.Second, Content: content, Size: s.catalog.Size(content), Node: s.user}
	}
	return n, nil
}

func (*scanStream) Close() error { return nil }

// After this, a scenario may say workload: {kind: scan, passes: 3}.
func init() { workload.Register("scan", "Every content in turn", scan{Passes: 1}) }

// This example defines a kind of workload, and reads it as a run would.
func Example() {
	graph, err := topology.New([]topology.Node{{Name: "ann", Role: topology.User}}, nil)
	if err != nil {
		log.Fatal(err)
	}
	catalog := workload.NewCatalog(2, func(c workload.ContentID) workload.Size { return 100 * workload.Size(c) })
	w, err := scan{Passes: 2}.Generate(context.Background(), workload.Env{Graph: graph, Catalog: catalog})
	if err != nil {
		log.Fatal(err)
	}
	stream, err := w.Open()
	if err != nil {
		log.Fatal(err)
	}
	batch := make([]workload.Request, 16)
	n, _ := stream.Read(batch)
	for _, r := range batch[:n] {
		fmt.Println(r.At, graph.Nodes[r.Node].Name, "asks for content", r.Content, "of size", r.Size)
	}
	// Output:
	// 0s ann asks for content 1 of size 100
	// 1s ann asks for content 2 of size 200
	// 2s ann asks for content 1 of size 100
	// 3s ann asks for content 2 of size 200
}
