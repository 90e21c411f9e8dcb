package report

import (
	"slices"

	"github.com/icnsim/icnsim/experiments"
	"github.com/icnsim/icnsim/internal/metric"
	"github.com/icnsim/icnsim/internal/plan"
	"github.com/icnsim/icnsim/internal/report/chart"
)

var iterationFigures = []struct {
	name   string
	axis   chart.Axis
	inView bool
	value  func(plan.Iteration) float64
}{
	{"objective", chart.Axis{Label: "Objective before rounding"}, true, func(i plan.Iteration) float64 { return i.Objective }},
	{"binary_distance", chart.Axis{Label: "Distance from binary"}, true, func(i plan.Iteration) float64 { return i.BinaryDistance }},
	{"penalised", chart.Axis{Label: "Objective with penalties"}, false, func(i plan.Iteration) float64 { return i.Penalised }},
	{"newton_steps", chart.Axis{Label: "Newton steps"}, false, func(i plan.Iteration) float64 { return float64(i.NewtonSteps) }},
	{"kkt_residual", chart.Axis{Label: "KKT residual"}, false, func(i plan.Iteration) float64 { return i.KKTResidual }},
}

// solver draws how iterative solvers converged, and how far each plan is from its bound.
func (b *builder) solver() *section {
	s := &section{ID: "solver", Title: "Solver convergence and gaps", More: "More on convergence"}
	for _, kind := range iterationFigures {
		f := figure{Name: "convergence-" + kind.name, Title: kind.axis.Label + ", by iteration"}
		lines := chart.Lines{X: chart.Axis{Label: "Iteration", Whole: true, Spacing: chart.Linear}, Y: kind.axis}
		iterations := func(r *experiments.Result) []plan.Iteration { return r.Iterations }
		s.add(kind.inView, meanCurves(b, f, lines, iterations, func(i plan.Iteration) (float64, bool) { return kind.value(i), true })...)
	}
	bounded := slices.DeleteFunc(slices.Clone(b.points), func(p *point) bool { return p.Mean(metric.Gap).N == 0 })
	panels, note := b.curvePanels(bounded)
	gaps := chart.Lines{X: chart.Axis{Label: "Replication", Whole: true, Spacing: chart.Linear}, Y: chart.Axis{Label: "Gap to the bound", Unit: "%"}, Join: chart.Unjoined, Zero: true}
	if b.curves(&gaps, panels, gapsOf) {
		s.add(true, &figure{Name: "gap-by-run", Title: "Gap of each run", Caption: "(objective − bound) / bound, where no plan can cost less than the bound." + note, chart: gaps})
	}
	return s
}

func gapsOf(p *point) (gaps []chart.Point) {
	for _, result := range p.Results {
		if gap, ok := result.Metrics[metric.Gap]; ok {
			gaps = append(gaps, chart.Point{X: float64(result.Replication), Y: 100 * gap})
		}
	}
	return gaps
}
