package experiments

import (
	"context"
	"path/filepath"
	"slices"

	"github.com/icnsim/icnsim/internal/config"
	"github.com/icnsim/icnsim/internal/resolved"
)

func init() {
	resolved.Of = func(scenario any) resolved.Scenario { return resolution{scenario.(*Scenario)} }
}

type resolution struct{ *Scenario }

var tasks = map[resolved.Task]task{resolved.Run: simulating, resolved.Solve: solving}

func (r resolution) Settings(point int, e config.Encoder) (written, full *config.Node) {
	return r.points[point].document, e.Encode(r.points[point].settings)
}

func (r resolution) Check(ctx context.Context, t resolved.Task) error {
	_, err := (&study{Scenario: r.Scenario, task: tasks[t]}).check(ctx)
	return err
}

func (r resolution) IsEnough(t resolved.Task, runs []Metrics) bool {
	rule := r.header.Replications.auto
	if rule == nil {
		return len(runs) >= r.header.Replications.count
	}
	var q sequence
	for _, metrics := range runs {
		q.add(&Result{Metrics: metrics}, rule.metricFor(tasks[t]))
	}
	return q.isDone(rule)
}

func (r resolution) Document() *config.Node {
	paths := absolutePaths{}
	encoder := config.Encoder{Path: paths.add}
	for _, p := range r.points {
		encoder.Encode(p.settings)
	}
	document := encoder.Encode(r.header)
	for _, a := range r.header.Sweep.axes {
		document = document.Put("sweep", document.Get("sweep").Put(a.key, paths.inAxis(a, r.header.Sweep.written.Get(a.key))))
	}
	first := encoder.Encode(r.points[0].settings)
	for _, key := range settingKeys() {
		value := first.Get(key)
		if value == nil || !r.standsFor(key) {
			value = paths.in(r.document.Get(key))
		}
		if value != nil {
			document = document.Put(key, value)
		}
	}
	return document
}

// standsFor reports whether the first point's section, with its defaults, can replace the one
// written. It cannot where the sweep changes a kind, since each kind has defaults of its own.
func (r resolution) standsFor(key string) bool {
	encode := func(s settings) *config.Node { return config.Encoder{}.Encode(s).Get(key) }
	base := r.document.Without(headerKeys...).Put(key, encode(r.points[0].settings))
	points := r.points
	if !slices.ContainsFunc(r.header.Sweep.keys(), func(swept string) bool { return section(swept) == key }) {
		if r.document.Get(key) == nil {
			return true
		}
		points = points[:1]
	}
	for _, p := range points {
		document, _, err := r.header.Sweep.point(base, p.index)
		again := defaultSettings()
		if err != nil || config.Decode(document, &again) != nil {
			return false
		}
		if got, want := encode(again), encode(p.settings); got == nil || want == nil || got.String() != want.String() {
			return false
		}
	}
	return true
}

// absolutePaths maps the input files, as options name them, to names that hold from any folder.
type absolutePaths map[string]string

func (a absolutePaths) add(path string) string {
	a[path] = path
	if absolute, err := filepath.Abs(path); err == nil {
		a[path] = absolute
	}
	return a[path]
}

// in returns a written value with the paths in it made absolute.
func (a absolutePaths) in(n *config.Node) *config.Node {
	if n == nil {
		return nil
	}
	if n.Kind == config.Scalar && n.Pos.Source != nil && !filepath.IsAbs(n.Text) {
		if absolute, ok := a[filepath.Join(n.Pos.Source.Dir, n.Text)]; ok {
			return config.Text(absolute)
		}
	}
	changed := *n
	changed.Items, changed.Entries = slices.Clone(n.Items), slices.Clone(n.Entries)
	for i, item := range n.Items {
		changed.Items[i] = a.in(item)
	}
	for i, entry := range n.Entries {
		changed.Entries[i].Value = a.in(entry.Value)
	}
	return &changed
}

// inAxis keeps an axis's labels while its paths change.
func (a absolutePaths) inAxis(swept axis, written *config.Node) *config.Node {
	if a.in(written).String() == written.String() {
		return written
	}
	var named *config.Node
	for i, value := range swept.values {
		named = named.Put(newParam(swept.key, swept.labels[i]).Label(), a.in(value))
	}
	return named
}
