// Package experiments turns a scenario into results: it validates the scenario,
// expands its sweep, and runs or solves every point and replication.
package experiments

import (
	"bytes"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/icnsim/icnsim/internal/config"
	"github.com/icnsim/icnsim/internal/textio"
)

// maxScenarioBytes keeps parsing to seconds. Larger networks belong in a topology file.
const maxScenarioBytes = 8_000_000

// Scenario is a validated study. It is safe for concurrent use.
type Scenario struct {
	header   header
	document *config.Node // with the overrides applied
	points   []*point
	graphs   graphCache
}

// point is one combination of the sweep.
type point struct {
	index    int
	params   Params
	document *config.Node
	settings
}

// Load reads a YAML or JSON file or, if there is none by that name, a preset.
// Each override is "key=value", with a dotted key and a YAML value.
func Load(name string, overrides ...string) (*Scenario, error) {
	if info, err := os.Stat(name); err != nil || info.IsDir() {
		if preset, err := FindPreset(name); err == nil {
			return parse(&config.Source{Name: name}, preset.Text, overrides)
		} else if info == nil && filepath.Base(name) == name && filepath.Ext(name) == "" {
			return nil, config.Errorf("", "there is no file named %q, and %w", name, errors.Unwrap(err))
		}
	}
	text, err := textio.ReadFile(name, maxScenarioBytes)
	if err != nil {
		return nil, config.Within("", err)
	}
	return parse(&config.Source{Name: name, Dir: filepath.Dir(name)}, string(text), overrides)
}

// Parse is [Load] for a scenario held in memory. Its paths start from the working folder.
func Parse(text []byte, overrides ...string) (*Scenario, error) {
	clean, err := io.ReadAll(textio.NewReader(bytes.NewReader(text)))
	if err != nil {
		return nil, config.Within("", err)
	}
	return parse(&config.Source{Name: "scenario"}, string(clean), overrides)
}

// IsBadInput reports whether an error is a fault in the scenario or the files it names.
func IsBadInput(err error) bool {
	_, bad := errors.AsType[*config.Error](err)
	return bad
}

func parse(source *config.Source, text string, overrides []string) (*Scenario, error) {
	document, err := config.Parse(source, text)
	if err != nil {
		return nil, err
	}
	if document.Kind != config.Map {
		return nil, document.Errorf("a scenario is a map of keys such as topology and policy; `icnsim show ic-tree` prints one to start from")
	}
	if document, err = withOverrides(document, overrides); err != nil {
		return nil, err
	}
	s := &Scenario{header: defaultHeader(), document: document}
	if err := s.decode(); err != nil {
		return nil, document.Locate(err)
	}
	return s, nil
}

func (s *Scenario) decode() error {
	known := slices.Concat(headerKeys, settingKeys())
	if err := config.Decode(s.document.Without(unlisted(s.document, headerKeys)...), &s.header); err != nil {
		return err
	}
	for _, entry := range s.document.Entries {
		if !slices.Contains(known, entry.Key) {
			return (&config.Node{Pos: entry.Pos}).Errorf("unknown key %q; %s", entry.Key, config.Suggest(entry.Key, known))
		}
	}
	base, defaults := s.document.Without(headerKeys...), defaultSettings()
	for index := range int(s.header.Sweep.size()) {
		document, params, err := s.header.Sweep.point(base, index)
		if err != nil {
			return err
		}
		p := &point{index, params, document, defaults}
		if err := config.Decode(document, &p.settings); err != nil {
			return p.blame(err)
		}
		s.points = append(s.points, p)
	}
	return s.header.Report.checkComparison(s.header.Sweep, base)
}

func settingKeys() []string { return config.Keys(settings{}) }

func unlisted(document *config.Node, keys []string) []string {
	var others []string
	for _, entry := range document.Entries {
		if !slices.Contains(keys, entry.Key) {
			others = append(others, entry.Key)
		}
	}
	return others
}

// Description returns the scenario's description key.
func (s *Scenario) Description() string { return s.header.Description }

// Report returns the scenario's report key.
func (s *Scenario) Report() Report { return s.header.Report }

// Points returns the parameters of every point of the sweep. Without a sweep there is one, with none.
func (s *Scenario) Points() []Params {
	all := make([]Params, len(s.points))
	for i, p := range s.points {
		all[i] = p.params
	}
	return all
}

// Replications returns the fewest and the most runs of each point. They differ under replications: auto.
func (s *Scenario) Replications() (fewest, most int) {
	r := s.header.Replications
	if r.auto != nil {
		return r.auto.Min, r.auto.Max
	}
	return r.count, r.count
}
