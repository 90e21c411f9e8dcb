package sim_test

import (
	"fmt"

	"github.com/icnsim/icnsim/sim"
)

func ExampleQueue() {
	queue := sim.NewQueue[string]()
	queue.Push(2*sim.Millisecond, &sim.Event[string]{Value: "second"})
	queue.Push(2*sim.Millisecond, &sim.Event[string]{Value: "third"})
	queue.Push(sim.Millisecond, &sim.Event[string]{Value: "first"})
	for event := queue.Pop(sim.Never); event != nil; event = queue.Pop(sim.Never) {
		fmt.Println(queue.Now(), event.Value)
	}
	// Output:
	// 1ms first
	// 2ms second
	// 2ms third
}
