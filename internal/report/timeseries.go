package report

import (
	"math"
	"slices"

	"github.com/icnsim/icnsim/experiments"
	"github.com/icnsim/icnsim/internal/metric"
	"github.com/icnsim/icnsim/internal/report/chart"
)

// pending stands for a span's PIT entries, which are no metric.
const pending metric.Name = "pending"

var seriesFigures = []struct {
	name metric.Name
	// label replaces the metric's.
	label  string
	inView bool
}{
	{metric.HitRatio, "", true},
	{metric.LatencyMean, "", true},
	{metric.Failed, "Failed requests in a span", true},
	{metric.Drops, "Dropped packets in a span", true},
	{metric.Retransmissions, "Retransmissions in a span", false},
	{metric.MeanHops, "", false},
	{metric.Goodput, "", false},
	{metric.StorageUsed, "", false},
	{pending, "PIT entries", false},
}

// timeSeries draws the course of each point's first run. What stays at zero is left out.
func (b *builder) timeSeries() *section {
	s := &section{ID: "series", Title: "Time series", More: "More time series"}
	panels, note := b.curvePanels(b.points)
	for _, kind := range seriesFigures {
		lines := chart.Lines{X: chart.Axis{Label: "Simulated time", Unit: "s", Spacing: chart.Linear}, Y: axisOf(kind.name), Join: chart.Curve}
		if lines.Y.Spacing = chart.Linear; kind.label != "" {
			lines.Y.Label = kind.label
		}
		nonZero := false
		b.curves(&lines, panels, func(p *point) (curve []chart.Point) {
			for _, span := range b.wholes[p].Series {
				value, ok := span.Metrics[kind.name]
				if kind.name == pending {
					value, ok = float64(span.Pending), true
				}
				if ok {
					curve, nonZero = append(curve, chart.Point{X: span.Time, Y: value}), nonZero || value != 0
				}
			}
			return curve
		})
		if !nonZero {
			continue
		}
		for i := range panels {
			lines.Panels[i].Rules = b.warmupRule(pointsOf(panels[i : i+1]))
		}
		s.add(kind.inView, &figure{Name: "series-" + string(kind.name), Title: lines.Y.Label + ", over time", Caption: firstRun + note, chart: lines})
	}
	if len(s.Figures)+len(s.Folded.Figures) > 0 {
		s.Notes = []string{"A run is cut into spans of equally many requests, the warm-up included. Each is drawn at the time that it ends."}
	}
	return s
}

// warmupRule marks the end of the warm-up if all the points agree on it.
func (b *builder) warmupRule(points []*point) []chart.Rule {
	var ends []float64
	for _, p := range points {
		ends = append(ends, warmupEnd(b.wholes[p]))
	}
	if least, most := slices.Min(ends), slices.Max(ends); least == 0 || math.Abs(most-least) > 0.02*most {
		return nil
	}
	return []chart.Rule{{Name: "end of warm-up", X: ends[0]}}
}

// warmupEnd interpolates the time of the first measured request. It is zero without a warm-up.
func warmupEnd(run *experiments.Result) float64 {
	warmup := run.Metrics[metric.Warmup]
	var before experiments.Span
	for _, span := range run.Series {
		if warmup > 0 && float64(span.Issued) >= warmup {
			return before.Time + (span.Time-before.Time)*(warmup-float64(before.Issued))/float64(span.Issued-before.Issued)
		}
		before = span
	}
	return 0
}
