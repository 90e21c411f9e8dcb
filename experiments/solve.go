package experiments

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/icnsim/icnsim/internal/config"
	"github.com/icnsim/icnsim/internal/plan"
	"github.com/icnsim/icnsim/workload"
)

// problem is the instance as a planner sees it.
func (in *instance) problem(ctx context.Context) (*plan.Problem, error) {
	if in.load.Law == nil {
		return nil, config.Errorf("workload", "planning needs demand that is known and fixed, which %s does not have; use zipf, demand or eighty-twenty", in.Workload.Kind)
	}
	demand, err := in.load.Law.Demands()
	if err != nil {
		return nil, config.Within("workload", err)
	}
	catalog, err := in.catalog(ctx)
	if err != nil {
		return nil, err
	}
	p := &plan.Problem{
		Graph: in.graph, Catalog: catalog, Unit: in.unit, Capacity: make([]workload.Size, len(in.graph.Nodes)),
		Demand: demand, Predicted: in.load.Predicted, Producers: in.origins.producers, PrefixOf: in.origins.prefixOf,
		Bandwidth: in.Catalog.bandwidths(in.streams), Energy: in.Energy, Streams: in.streams, Warn: in.warn,
	}
	for _, s := range in.sites {
		p.Capacity[s.node] = s.capacity
	}
	return p, nil
}

// policyAs returns the point's policy as a T, or an error that names the policies which are one.
func policyAs[T any](p *point, lacks string) (T, error) {
	capable, ok := p.Policy.Value.(T)
	if ok {
		return capable, nil
	}
	var names []string
	for _, plugin := range p.Policy.Family().Plugins() {
		if _, ok := plugin.Defaults.(T); ok {
			names = append(names, plugin.Name)
		}
	}
	return capable, config.Errorf("policy", "%s %s; choose one of %s", p.Policy.Kind, lacks, strings.Join(names, ", "))
}

// checkedProblem returns the problem once the planner has found nothing to refuse in it.
func (in *instance) checkedProblem(ctx context.Context) (plan.Planner, *plan.Problem, error) {
	planner, err := policyAs[plan.Planner](in.point, "decides as packets pass, so it has no placement to solve for")
	if err != nil {
		return nil, nil, err
	}
	problem, err := in.problem(ctx)
	if checker, ok := planner.(plan.Checker); ok && err == nil {
		err = inPolicy(checker.Check(problem))
	}
	return planner, problem, err
}

func (in *instance) plan(ctx context.Context) (*plan.Plan, error) {
	planner, problem, err := in.checkedProblem(ctx)
	if err != nil {
		return nil, err
	}
	placed, err := planner.Plan(ctx, problem)
	return placed, inPolicy(err)
}

// inPolicy leaves a solver's own failure as a failed run, not bad input.
func inPolicy(err error) error {
	if IsBadInput(err) {
		return config.Within("policy", err)
	}
	return err
}

func (in *instance) solve(ctx context.Context, result *Result) error {
	placed, err := in.plan(ctx)
	if err != nil {
		return err
	}
	result.notePlan(placed, in)
	result.Topology = in.drawing()
	return nil
}

// Export writes the integer program of the scenario's policy, for the first
// replication, in the format of a file extension: ".lp" or ".mps".
func (s *Scenario) Export(ctx context.Context, extension string, w io.Writer) error {
	p := s.points[0]
	if len(s.points) > 1 {
		return s.document.Locate(config.Errorf("sweep", "a model file holds one point, and there are %d; pin each swept key with --set", len(s.points)))
	}
	exporter, err := policyAs[plan.Exporter](p, "has no model to export")
	if err != nil {
		return p.blame(err)
	}
	in, err := s.instantiate(ctx, p, 0)
	if err != nil {
		return p.blame(err)
	}
	problem, err := in.problem(ctx)
	if err != nil {
		return p.blame(err)
	}
	if err := inPolicy(exporter.Export(ctx, problem, extension, w)); err != nil {
		return p.blame(fmt.Errorf("exporting the model: %w", err))
	}
	return nil
}
