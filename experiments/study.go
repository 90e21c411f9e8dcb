package experiments

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/icnsim/icnsim/internal/config"
)

// study schedules the runs of a scenario over the cores.
type study struct {
	*Scenario
	Options
	task    task
	results []*Result // those handed over so far
}

func (st *study) jobs() int { return cmp.Or(max(st.Jobs, 0), runtime.GOMAXPROCS(0)) }

// each calls work for 0 to count-1, starting them in order, until one fails or ctx ends.
func (st *study) each(ctx context.Context, count int, work func(context.Context, int) error) error {
	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(st.jobs())
	for i := 0; i < count && groupCtx.Err() == nil; i++ {
		group.Go(func() error {
			if err := groupCtx.Err(); err != nil {
				return err
			}
			return work(groupCtx, i)
		})
	}
	err := group.Wait()
	return cmp.Or(ctx.Err(), err)
}

func (st *study) check(ctx context.Context) ([]string, error) {
	warnings, faults := make([][]string, len(st.points)), make([]error, len(st.points))
	// A check that has begun runs to its end, so the fault reported is always the first.
	err := st.each(ctx, len(st.points), func(_ context.Context, i int) error {
		warnings[i], faults[i] = st.checkPoint(ctx, st.points[i])
		return faults[i]
	})
	if i := slices.IndexFunc(faults, func(e error) bool { return e != nil }); i >= 0 && ctx.Err() == nil {
		err = st.points[i].blame(faults[i])
	}
	all := slices.Concat(warnings...)
	slices.Sort(all)
	return slices.Compact(all), err
}

func (st *study) carryOut(ctx context.Context) ([]*Result, error) {
	if st.Shards < 0 || st.Shard < 0 || st.Shard >= max(st.Shards, 1) {
		return nil, config.Errorf("", "there is no shard %d of %d; count from 0", st.Shard, st.Shards)
	}
	// A fault in the last point should not wait for hours of runs before it.
	if len(st.points) > 1 {
		if _, err := st.check(ctx); err != nil {
			return nil, err
		}
	}
	err := st.runAll(ctx, st.Runs(st.Shard, st.Shards))
	if err == nil && st.header.Replications.auto != nil {
		err = st.runUntilPrecise(ctx)
	}
	return st.results, err
}

// Runs lists the runs of one shard in order, or with no shards all of them.
// Under replications: auto they are the first few, and a shard takes whole points.
func (s *Scenario) Runs(shard, shards int) []RunID {
	var ids []RunID
	fewest, _ := s.Replications()
	for replication := range fewest {
		for point := range s.points {
			turn := replication*len(s.points) + point
			if s.header.Replications.auto != nil {
				turn = point
			}
			if turn%max(shards, 1) == shard {
				ids = append(ids, RunID{point, replication})
			}
		}
	}
	return ids
}

// runAll hands results over in order as they become ready, and after an error all that finished.
func (st *study) runAll(ctx context.Context, ids []RunID) error {
	var mutex sync.Mutex
	ready, next := make([]*Result, len(ids)), 0
	err := st.each(ctx, len(ids), func(ctx context.Context, i int) error {
		result, isNew, err := st.obtain(ctx, ids[i])
		if err != nil {
			return err
		}
		err = st.keep(ids[i], result, isNew)
		mutex.Lock()
		defer mutex.Unlock()
		for ready[i] = result; err == nil && next < len(ids) && ready[next] != nil; next++ {
			err = st.handOver(ready[next])
		}
		return err
	})
	for _, result := range ready[next:] {
		if result != nil {
			err = cmp.Or(err, st.handOver(result))
		}
	}
	return err
}

// obtain returns a run from the archive, or else computes it.
func (st *study) obtain(ctx context.Context, id RunID) (result *Result, isNew bool, err error) {
	p := st.points[id.Point]
	if st.Archive != nil {
		if result, err = st.Archive.Load(id); err != nil {
			return nil, false, err
		} else if result != nil {
			st.report(Progress{Run: id, Policy: p.Policy.Kind, Done: true, Restored: true})
			return result, false, nil
		}
	}
	result, err = st.compute(ctx, id)
	if err != nil && id.Replication > 0 && !IsBadInput(err) {
		err = fmt.Errorf("replication %d: %w", id.Replication, err)
	}
	return result, true, p.blame(err)
}

// keep saves a new result, then sheds the parts that nobody asked for.
func (st *study) keep(id RunID, result *Result, isNew bool) (err error) {
	if st.Archive != nil && isNew {
		err = st.Archive.Save(id, result)
	}
	if !st.Details {
		result.Details = Details{}
		if st.task == simulating {
			result.Placement, result.Routes = nil, nil
		}
	}
	return err
}

func (st *study) handOver(result *Result) error {
	st.results = append(st.results, result)
	if st.OnResult == nil {
		return nil
	}
	return st.OnResult(result)
}
