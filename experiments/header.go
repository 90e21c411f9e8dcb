package experiments

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/icnsim/icnsim/internal/config"
	"github.com/icnsim/icnsim/internal/metric"
)

const scenarioVersion = 1

// header holds the keys that concern a whole study, and so cannot be swept.
type header struct {
	Version      int          `key:"version" min:"1" doc:"of the scenario format"`
	Description  string       `key:"description" doc:"one line, shown in listings and reports"`
	Replications replications `key:"replications" doc:"runs of each point: a number, auto, or a map that tunes auto"`
	Sweep        sweep        `key:"sweep" doc:"dotted keys, each with a list of values or a map from label to value; every combination runs"`
	Report       Report       `key:"report" doc:"what tables and reports show"`
}

func defaultHeader() header {
	return header{Version: scenarioVersion, Replications: replications{count: 1}}
}

var headerKeys = []string{"version", "description", "replications", "sweep", "report"}

func (h *header) Validate() error {
	if h.Version > scenarioVersion {
		return config.Errorf("version", "this program reads scenarios up to version %d; use a newer icnsim", scenarioVersion)
	}
	if runs := h.Sweep.size() * float64(h.Replications.most()); runs > maxRuns {
		return config.Errorf("replications", "%.0f runs is over the limit of %d; use fewer replications or sweep values", runs, maxRuns)
	}
	return h.Report.checkMetrics()
}

// Report is a scenario's report key: how its results are best shown.
type Report struct {
	Metrics   []Metric    `key:"metrics" doc:"the columns of the table, the one to rank by first; seconds is each run's wall time"`
	Compare   string      `key:"compare" doc:"the swept key whose values are ranked; if left out, policy, cache.replacement or forwarding"`
	Baseline  string      `key:"baseline" doc:"the value that differences are taken from; if left out, the first"`
	Levels    bool        `key:"levels" doc:"also print what each level of caches holds"`
	Published []Published `key:"published" doc:"figures from elsewhere, to stand beside the measured ones"`
}

// Published is a figure that a paper gives for some points of a sweep.
type Published struct {
	Source string   `key:"source" required:"true" doc:"how to label it, such as: the paper's Table III"`
	Where  []string `key:"where" doc:"the points that it is for, as in [policy=lce]"`
	Metric Metric   `key:"metric" required:"true" doc:"what it measures"`
	Value  float64  `key:"value" required:"true" doc:"the figure"`
}

func (r Report) checkMetrics() error {
	for i, name := range r.Metrics {
		if err := checkMetric(name); err != nil {
			return config.Within(fmt.Sprintf("report.metrics.%d", i), err)
		}
	}
	for i, figure := range r.Published {
		if err := checkMetric(figure.Metric); err != nil {
			return config.Within(fmt.Sprintf("report.published.%d.metric", i), err)
		}
	}
	return nil
}

func (r Report) checkComparison(s sweep, document *config.Node) error {
	key := cmp.Or(r.Compare, "policy")
	i := slices.Index(s.keys(), key)
	if i < 0 {
		// A key that --set has pinned is no longer swept, and stands in the document.
		if r.Compare != "" && valueAt(document, key) == nil {
			return config.Errorf("report.compare", "%q is not a swept key; %s", key, config.Suggest(key, s.keys()))
		}
		return nil
	}
	var labels []string
	for _, label := range s.axes[i].labels {
		labels = append(labels, newParam(key, label).Label())
	}
	if r.Baseline != "" && len(labels) > 1 && !slices.Contains(labels, r.Baseline) {
		return config.Errorf("report.baseline", "%q is not a value of %s; %s", r.Baseline, key, config.Suggest(r.Baseline, labels))
	}
	return nil
}

func checkMetric(name Metric) error {
	var names []string
	for _, info := range metric.All() {
		names = append(names, string(info.Name))
	}
	if !slices.Contains(names, string(name)) {
		return fmt.Errorf("unknown metric %q; %s", name, config.Suggest(string(name), names))
	}
	return nil
}

// replications is a fixed count, or a rule for when to stop.
type replications struct {
	count int
	auto  *autoReplications
}

type autoReplications struct {
	Kind      string  `key:"kind" enum:"auto" doc:"may be left out"`
	HalfWidth float64 `key:"half_width" above:"0" max:"1" doc:"stop when the 95% interval reaches at most this share of the mean to either side"`
	Metric    Metric  `key:"metric" doc:"the mean in question; if left out, hit_ratio in a run and objective in a solve"`
	Min       int     `key:"min" min:"2" max:"1000000" doc:"the fewest replications"`
	Max       int     `key:"max" min:"2" max:"1000000" doc:"the most"`
}

var defaultAuto = autoReplications{Kind: "auto", HalfWidth: 0.01, Min: 5, Max: 100}

func (a *autoReplications) Validate() error {
	if a.Max < a.Min {
		return config.Errorf("max", "%d is below min, %d; raise it, or lower min", a.Max, a.Min)
	}
	if a.Metric == "" {
		return nil
	}
	if a.Metric == metric.Seconds {
		return config.Errorf("metric", "wall time differs between tries; name a metric of the results")
	}
	return config.Within("metric", checkMetric(a.Metric))
}

func (r *replications) UnmarshalConfig(n *config.Node) error {
	if n.Kind == config.Map || n.Text == "auto" {
		auto := defaultAuto
		*r = replications{auto: &auto}
		if n.Kind != config.Map {
			return nil
		}
		return config.Decode(n, r.auto)
	}
	if err := config.Decode(n, &r.count); err != nil || r.count < 1 {
		return n.Errorf("found %s; write a whole number from 1, or auto", n)
	}
	return nil
}

func (r replications) MarshalConfig(e config.Encoder) *config.Node {
	if r.auto != nil {
		return e.Encode(r.auto)
	}
	return &config.Node{Kind: config.Scalar, Text: strconv.Itoa(r.count)}
}

func (r replications) most() int {
	if r.auto != nil {
		return r.auto.Max
	}
	return r.count
}
