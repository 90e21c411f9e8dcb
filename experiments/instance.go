package experiments

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/icnsim/icnsim/internal/config"
	"github.com/icnsim/icnsim/internal/draw"
	"github.com/icnsim/icnsim/sim"
	"github.com/icnsim/icnsim/topology"
	"github.com/icnsim/icnsim/workload"
)

// instance is one replication of one point, with its random draws made.
type instance struct {
	*point
	streams sim.Streams
	graph   *topology.Graph
	origins origins
	load    *workload.Workload
	catalog func(context.Context) (*workload.Catalog, error)
	unit    workload.Bytes
	levels  []int // by node
	sites   []site

	warnings []string
}

// seedOf leaves the seed of replication 0 as it is, so that a run's seed, put
// in the scenario, repeats that run. The others fit a float64, for JSON's sake.
func (p *point) seedOf(replication int) uint64 {
	if replication == 0 {
		return p.Seed
	}
	return draw.Mix(draw.Mix(p.Seed)+uint64(replication)) >> 11
}

// blame gives an error its place in the scenario, and its point of the sweep.
func (p *point) blame(err error) error {
	if err == nil || errors.Is(err, context.Canceled) {
		return err
	}
	err = p.document.Locate(err)
	fault, badInput := errors.AsType[*config.Error](err)
	switch {
	case len(p.params) == 0:
		return err
	case badInput:
		fault.Err = fmt.Errorf("%w [at %v]", fault.Err, p.params)
		return fault
	}
	return fmt.Errorf("%v: %w", p.params, err)
}

func (in *instance) warn(message string) {
	if !slices.Contains(in.warnings, message) {
		in.warnings = append(in.warnings, message)
	}
}

func (s *Scenario) instantiate(ctx context.Context, p *point, replication int) (*instance, error) {
	return interruptible(ctx, func() (*instance, error) { return s.drawInstance(ctx, p, replication) })
}

func (s *Scenario) drawInstance(ctx context.Context, p *point, replication int) (*instance, error) {
	in := &instance{point: p, streams: sim.Streams(p.seedOf(replication))}
	drawn, err := s.graphs.get(ctx, p.Topology, in.streams)
	if err != nil {
		return nil, err
	}
	in.graph, in.warnings = drawn.graph, slices.Clone(drawn.warnings)
	if in.origins, err = p.Catalog.origins(in.graph); err != nil {
		return nil, err
	}
	if err := in.generateWorkload(ctx); err != nil {
		return nil, err
	}
	if err := in.checkReach(); err != nil {
		return nil, err
	}
	in.levels = levelsOf(in.graph, in.load.Consumers)
	return in, in.planSites(ctx)
}

func (in *instance) generateWorkload(ctx context.Context) error {
	catalog, err := in.Catalog.build(in.streams)
	if err != nil {
		return err
	}
	env := workload.Env{Graph: in.graph, Catalog: catalog, Streams: in.streams, Epoch: in.Energy.Epoch, Warn: in.warn}
	if in.load, err = in.Workload.Value.Generate(ctx, env); err != nil {
		return config.Within("workload", err)
	}
	if in.load.Catalog == nil {
		in.unit, in.catalog = in.Catalog.Unit, func(context.Context) (*workload.Catalog, error) { return catalog, nil }
		return nil
	}
	in.unit, in.catalog = 1, func(ctx context.Context) (*workload.Catalog, error) {
		own, err := in.load.Catalog(ctx)
		return own, inWorkload(err)
	}
	if catalog.Len() != defaultContents || catalog.Largest() != 1 || in.Catalog.Unit != 1 && in.Catalog.Unit != defaultSettings().Catalog.Unit {
		in.warn("this workload has its own catalogue, with sizes in bytes, so catalog.contents, size and unit play no part")
	}
	return nil
}

// inWorkload blames the workload for an error in reading it, whoever was reading.
func inWorkload(err error) error {
	if errors.Is(err, io.EOF) {
		return err
	}
	return config.Within("/workload", err)
}

// open starts the workload's requests, with any fault in them marked as bad input.
func (in *instance) open() (workload.Stream, error) {
	stream, err := in.load.Open()
	return blamedStream{stream}, inWorkload(err)
}

type blamedStream struct{ workload.Stream }

func (s blamedStream) Read(batch []workload.Request) (int, error) {
	count, err := s.Stream.Read(batch)
	return count, inWorkload(err)
}

// checkReach refuses a network in which some consumer has no route to some prefix.
func (in *instance) checkReach() error {
	for _, producers := range in.origins.producers {
		routes := in.graph.Toward(in.graph.ByWeight, producers...)
		for _, consumer := range in.load.Consumers {
			if !routes.Reaches(consumer) {
				return config.Errorf("topology.links", "%q cannot reach the producer %q; add a link that joins them", in.graph.Nodes[consumer].Name, in.graph.Nodes[producers[0]].Name)
			}
		}
	}
	return nil
}

// popularity follows the workload's law or, without one, counts the warm-up.
func (in *instance) popularity(ctx context.Context) (share func(workload.ContentID) float64, err error) {
	if in.load.Law != nil {
		return in.load.Law.Popularity, nil
	}
	if in.load.Warmup <= 0 {
		return nil, config.RootErrorf("workload.warmup", "this policy needs each content's popularity, which this workload reveals only by a count; give the warm-up a number of requests to count")
	}
	stream, err := in.open()
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, stream.Close()) }()
	counts, batch := map[workload.ContentID]int64{}, make([]workload.Request, 1024)
	for left := int64(in.load.Warmup); left > 0 && err == nil; {
		var count int
		count, err = stream.Read(batch[:min(left, int64(len(batch)))])
		for _, request := range batch[:count] {
			counts[request.Content]++
		}
		left -= int64(count)
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	return func(id workload.ContentID) float64 { return float64(counts[id]) / float64(in.load.Warmup) }, nil
}
