package node_test

import (
	"context"
	"fmt"
	"io"
	"log"

	"github.com/icnsim/icnsim/node"
	"github.com/icnsim/icnsim/sim"
	"github.com/icnsim/icnsim/topology"
	"github.com/icnsim/icnsim/workload"
)

// oneRequest is node 0 asking for content 7.
type oneRequest struct{}

func (oneRequest) Read(batch []workload.Request) (int, error) {
	batch[0] = workload.Request{Node: 0, Content: 7, Size: 1}
	return 1, io.EOF
}

func (oneRequest) Close() error { return nil }

func Example() {
	graph, err := topology.New(
		[]topology.Node{{Name: "user", Role: topology.User}, {Name: "server", Role: topology.Server}},
		[]topology.Link{{A: 0, B: 1, Delay: 3 * sim.Millisecond}})
	if err != nil {
		log.Fatal(err)
	}
	network := node.New(node.Config{
		Graph:     graph,
		Producers: [][]topology.NodeID{{1}},
		Consumer:  node.DefaultConsumer(),
		Trace:     func(e node.Event) { fmt.Println(e.At, graph.Nodes[e.Node].Name, e.Action, e.Packet) },
	})
	if err := network.Prepare(); err != nil {
		log.Fatal(err)
	}
	load := &workload.Workload{Open: func() (workload.Stream, error) { return oneRequest{}, nil }}
	if _, err := network.Run(context.Background(), load, 0); err != nil {
		log.Fatal(err)
	}
	// Output:
	// 0s user express interest
	// 0s user send interest
	// 3ms server receive interest
	// 3ms server produce interest
	// 3ms server send data
	// 6ms user receive data
	// 6ms user deliver data
}
