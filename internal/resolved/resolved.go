// Package resolved is the view of a scenario that a results folder needs, and that the public API does not promise.
package resolved

import (
	"context"

	"github.com/icnsim/icnsim/internal/config"
	"github.com/icnsim/icnsim/internal/metric"
)

// Task is what is done with each replication of a point.
type Task string

// The tasks, named for their commands.
const (
	Run   Task = "run"
	Solve Task = "solve"
)

// Of returns the view of an *experiments.Scenario. That package sets it, and so exports no way in.
var Of func(scenario any) Scenario

// Scenario is a scenario with its defaults filled in.
type Scenario interface {
	// Settings returns the keys that decide what a point computes: as they were written, and with every default.
	Settings(point int, e config.Encoder) (written, full *config.Node)
	// Document returns the whole scenario, with absolute paths and every default that its sweep leaves room for.
	Document() *config.Node
	// Check finds the faults that would stop the task at its start.
	Check(context.Context, Task) error
	// IsEnough reports whether a point needs no more replications than these, which are its first.
	IsEnough(Task, []metric.Values) bool
}
