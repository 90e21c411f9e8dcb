package experiments

import (
	"context"
	"fmt"
	"runtime/debug"
	"time"

	"github.com/icnsim/icnsim/internal/plan"
	"github.com/icnsim/icnsim/node"
)

type task uint8

const (
	simulating task = iota
	solving
)

// Run simulates every point and replication, and returns the results in order
// of replication, then point. After an error, or when ctx ends, it still returns
// those that finished.
func (s *Scenario) Run(ctx context.Context, options Options) ([]*Result, error) {
	return (&study{Scenario: s, Options: options, task: simulating}).carryOut(ctx)
}

// Solve is like [Scenario.Run], but computes each policy's placement and its model cost without simulating.
func (s *Scenario) Solve(ctx context.Context, options Options) ([]*Result, error) {
	return (&study{Scenario: s, Options: options, task: solving}).carryOut(ctx)
}

// Check builds the first replication of every point without running it, and
// returns any warnings. It finds the faults that [Load] cannot, such as an unreachable producer.
func (s *Scenario) Check(ctx context.Context) (warnings []string, err error) {
	return (&study{Scenario: s, task: simulating}).check(ctx)
}

func (st *study) checkPoint(ctx context.Context, p *point) (warnings []string, err error) {
	defer recoverInto(&err)
	in, err := st.instantiate(ctx, p, 0)
	if err != nil {
		return nil, err
	}
	if _, static := p.Policy.Value.(plan.Static); static || st.task == solving {
		_, _, err = in.checkedProblem(ctx)
	}
	if err == nil && st.task == simulating {
		_, err = in.assemble(ctx, node.Config{}, nil)
	}
	if err != nil {
		return nil, err
	}
	return in.warnings, nil
}

// compute carries out one run.
func (st *study) compute(ctx context.Context, id RunID) (result *Result, err error) {
	defer recoverInto(&err)
	p, started := st.points[id.Point], time.Now()
	progress := Progress{Run: id, Policy: p.Policy.Kind}
	st.report(progress)
	in, err := st.instantiate(ctx, p, id.Replication)
	if err != nil {
		return nil, err
	}
	result = &Result{Params: p.params, Replication: id.Replication, Seed: uint64(in.streams), Metrics: Metrics{}}
	var watch node.Config
	if st.OnProgress != nil {
		watch.Publish = func(snapshot node.Snapshot) {
			progress = in.progress(progress, snapshot)
			st.OnProgress(progress)
		}
	}
	if st.OnPacket != nil {
		if in.instant() {
			return nil, needsPackets("engine", "packets to trace")
		}
		watch.Trace = st.OnPacket(id, in.graph)
	}
	if st.task == solving {
		err = in.solve(ctx, result)
	} else {
		err = in.simulate(ctx, watch, result)
	}
	if err != nil {
		return nil, err
	}
	result.Warnings, result.Timing.Seconds = in.warnings, time.Since(started).Seconds()
	progress.Done = true
	st.report(progress)
	return result, nil
}

func (st *study) report(progress Progress) {
	if st.OnProgress != nil {
		st.OnProgress(progress)
	}
}

// interruptible returns as soon as ctx ends, and leaves a step of set-up that does not watch
// it to finish alone. So after an error the caller must not touch what the step works on.
func interruptible[T any](ctx context.Context, step func() (*T, error)) (*T, error) {
	var built *T
	var err error
	done := make(chan struct{})
	go func() {
		defer close(done)
		defer recoverInto(&err)
		built, err = step()
	}()
	select {
	case <-done:
		return built, err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

// recoverInto turns a panic, as a plug-in's bug may cause, into a failed run, so that the finished ones are not lost.
func recoverInto(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("internal error: %v\n%s", cause, debug.Stack())
	}
}
