package config

import (
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/icnsim/icnsim/sim"
)

type options struct {
	Seed   uint64         `key:"seed"`
	Count  int8           `key:"count" min:"1"`
	Share  float64        `key:"share" above:"0" max:"1"`
	Wait   *sim.Time      `key:"wait" max:"1e9"`
	Fast   bool           `key:"fast"`
	Mode   string         `key:"mode" enum:"packet,instant"`
	File   string         `key:"file" path:"true"`
	Spans  []span         `key:"spans"`
	Lookup map[string]int `key:"lookup"`
}

type span struct {
	From int `key:"from" required:"true" doc:"where it starts"`
	To   int `key:"to"`
}

func (s *span) SetDefaults() { s.To = 10 }

func (s *span) Validate() error {
	if s.To < s.From {
		return Errorf("to", "this is below from; raise it")
	}
	return nil
}

func read(text string, target *options) error {
	n, err := Parse(testSource, text)
	if err != nil {
		return err
	}
	return n.Locate(Decode(n, target))
}

func TestValuesReplaceOnlyTheirOwnDefaults(t *testing.T) {
	defaultWait := sim.Second
	got := options{Share: 0.5, Mode: "packet", Wait: &defaultWait}
	if err := read("{seed: 18_446_744_073_709_551_615, count: 1e2, wait: 2ms, fast: Yes, file: a.csv, spans: [{from: 3}]}", &got); err != nil {
		t.Fatal(err)
	}
	want := options{1<<64 - 1, 100, 0.5, new(2 * sim.Millisecond), true, "packet", filepath.Join("study", "a.csv"), []span{{3, 10}}, nil}
	if !reflect.DeepEqual(got, want) || defaultWait != sim.Second {
		t.Errorf("got %+v, and the default wait is now %v", got, defaultWait)
	}
}

func TestBadValuesGetALineAndARemedy(t *testing.T) {
	for text, want := range map[string]string{
		"cuont: 1":                      `2:1: unknown key "cuont"; did you mean "count"?`,
		"{share: 1,5}":                  `2:11: unknown key "5"; a comma ends a value here`,
		"{share=1}":                     `2:2: unknown key "share=1"; write key: value`,
		"count:":                        "2:8: count: the value is missing; write one",
		"count: 0":                      "2:8: count: 0 is too small; use at least 1",
		"count: 128":                    "2:8: count: 128 is too large; use a smaller",
		"count: 1.5":                    `2:8: count: found "1.5"; write a whole number`,
		"count: [1]":                    "2:8: count: found a list; write a plain number",
		"seed: -1":                      "2:7: seed: -1 is negative; use a positive",
		"share: 0":                      "2:8: share: 0 is too small; use more than 0",
		"share: 1.01":                   "2:8: share: 1.01 is too large; use at most 1",
		"share: .nan":                   `2:8: share: found ".nan"; write a plain number`,
		"share: 1e999":                  `2:8: share: found "1e999"; write a plain number`,
		"share: 50%":                    `2:8: share: found "50%"; write a plain number`,
		"wait: 2s":                      "2:7: wait: 2s is too large; use at most 1s",
		"wait: 2":                       `2:7: wait: "2" is not a time; write a number and its unit`,
		"fast: maybe":                   `2:7: fast: found "maybe"; write true or false`,
		"mode: Packet":                  `2:7: mode: unknown value "Packet"; did you mean "packet"?`,
		"spans: 3":                      `2:8: spans: found "3"; write a list`,
		"spans:\n- to: 3":               `3:3: spans.0: the key "from" is missing; add it (where it starts)`,
		"spans:\n- from: 5\n  to: 3":    "4:7: spans.0.to: this is below from; raise it",
		"spans:\n- from: 1\n- from: 11": "4:3: spans.1.to: this is below from; raise it",
		"lookup: 3":                     "2:9: lookup: an option of Go type map[string]int cannot be read; give",
	} {
		if err := read("# a study\n"+text, &options{}); err == nil || !strings.HasPrefix(err.Error(), "s.yaml:"+want) {
			t.Errorf("%q:\n got %v\nwant s.yaml:%s", text, err, want)
		}
	}
}
