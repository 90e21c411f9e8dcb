package config_test

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/icnsim/icnsim/experiments"
	"github.com/icnsim/icnsim/internal/config"
)

func TestEveryPluginsDefaultsSurviveWritingAndReading(t *testing.T) {
	checked := 0
	for _, family := range config.Families() {
		for _, plugin := range family.Plugins() {
			if slices.ContainsFunc(config.Describe(plugin.Defaults).Options, func(o config.Option) bool { return o.Required }) {
				continue // its defaults alone are not valid
			}
			checked++
			defaults := reflect.Indirect(reflect.ValueOf(plugin.Defaults))
			written := config.Encoder{}.Encode(plugin.Defaults)
			asJSON, _ := written.MarshalJSON()
			for _, text := range []string{written.String(), string(asJSON)} {
				read := reflect.New(defaults.Type()) // zero, so that every value must come from the text
				n, err := config.ParseValue(nil, text)
				if err == nil {
					err = config.Decode(n, read.Interface())
				}
				if again := (config.Encoder{}).Encode(read.Interface()); err != nil || again.String() != written.String() {
					t.Errorf("%s %s: %s reads as %s, %v", family.Name, plugin.Name, text, again, err)
				}
			}
		}
	}
	if checked < 40 {
		t.Errorf("only %d plug-ins were checked", checked)
	}
}

func TestChoices(t *testing.T) {
	for _, c := range []struct{ text, override, fault string }{
		{"policy: probp", "policy.p=0.1", ""},
		{"catalog: {size: 5}", "catalog.size.value=3", ""},
		{"catalog: {size: 5}", "catalog.size.value=0", "use at least 1"},
		{"catalog: {size: 5MB}", "seed=1", "no unit"},
		{"policy: [lce, ic]", "seed=1", "belong under sweep"},
		{"policy: prob", "seed=1", `did you mean "probp"`},
		{"policy: lce", "policy.p=0.1", "nothing to choose here"},
		{"cache: {overrides: [{level: 1, policy: {p: 1}}]}", "seed=1", "`icnsim list policy`"},
	} {
		_, err := experiments.Parse([]byte(c.text), c.override)
		if (err == nil) != (c.fault == "") || err != nil && !strings.Contains(err.Error(), c.fault) {
			t.Errorf("%s with %s: got %v, want %q", c.text, c.override, err, c.fault)
		}
	}
}

// FuzzScenario holds that any text is a scenario or is bad input with a place, and never a panic.
func FuzzScenario(f *testing.F) {
	for _, preset := range experiments.Presets() {
		f.Add(preset.Text, "seed=2")
	}
	f.Add("a: &a {b: [1, *a]}\n<<: *a\n? c\n: !!str |\n  d", "a.b.0=1")
	f.Add(`{"topology": {"kind": "explicit", "nodes": [{"name": "u"}], "links": [{"a": "u", "b": "u"}]}}`, "topology.nodes.0.role=user")
	f.Add("replications: {max: 7}\nfailures: [{link: [a, b], at: 1s}]\nsweep: {policy: {x: lce}}", "sweep.cache.capacity=[1%, 2MB]")
	f.Add("\xff\xfea\x00:\x00 \x001\x00", "=")
	f.Fuzz(func(t *testing.T, text, override string) {
		_, err := experiments.Parse([]byte(text), override)
		if err != nil && (!experiments.IsBadInput(err) || !strings.HasPrefix(err.Error(), "scenario") && !strings.HasPrefix(err.Error(), "--set ")) {
			t.Errorf("not bad input with a place: %v", err)
		}
	})
}
