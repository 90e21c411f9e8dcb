package cli

import (
	"fmt"
	"io"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/icnsim/icnsim/experiments"
	"github.com/icnsim/icnsim/topology"
)

func runTopology(t *testing.T, args ...string) (string, error) {
	var out strings.Builder
	cmd := topologyCommand()
	cmd.SetArgs(args)
	cmd.SetOut(&out)
	cmd.SetErr(io.Discard)
	err := cmd.ExecuteContext(t.Context())
	return out.String(), err
}

func TestTopologyCountsAFileWhole(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("net", []byte("a,b\na,b\nb,b\nb,c\nx,y\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	const table = "nodes       5\nlinks       3 (after merging 1 parallel link and dropping 1 self-loop)\ncomponents  2\nformat      csv\n"
	if got, err := runTopology(t, "net", "--export", "net.graphml"); err != nil || got != table {
		t.Errorf("got %q, %v", got, err)
	}
	if got, err := runTopology(t, "net.graphml", "--json"); err != nil || got != `{"nodes":5,"links":3,"components":2}`+"\n" {
		t.Errorf("got %q, %v", got, err)
	}
	for args, want := range map[string]string{
		"net --export net.png":               "names no format",
		"net --export missing/net.dot":       "can be written",
		"net.graphml --export ./net.graphml": "would overwrite",
		"net --set seed=2":                   "has no keys",
		"net --format gmll":                  `did you mean "gml"`,
		"net --format gml":                   "net:",
		"missing.gml":                        "does not exist",
		"missing":                            "no preset",
	} {
		if _, err := runTopology(t, strings.Fields(args)...); !experiments.IsBadInput(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want bad input with %q", args, err, want)
		}
	}
}

func TestExportedScenarioReadsBack(t *testing.T) {
	graphOf := func(options string) *topology.Graph {
		scenario, err := experiments.Parse([]byte("topology: " + options))
		if err != nil {
			t.Fatal(err)
		}
		graph, _, err := scenario.Graph(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		return graph
	}
	t.Chdir(t.TempDir())
	for _, options := range []string{
		"{kind: waxman, server_hops: 4, link: {max_delay: 9ms, bandwidth: 1.5Mbps, queue: 0, loss: 0.01}}",
		`{kind: explicit, nodes: [{name: '<"ü">', role: user}, {name: s, role: server, prefix: /a&b}], links: [{a: s, b: '<"ü">', weight: 0.1}]}`,
	} {
		if err := os.WriteFile("s.yaml", fmt.Append(nil, "topology: ", options), 0o600); err != nil {
			t.Fatal(err)
		}
		if _, err := runTopology(t, "s.yaml", "--export", "s.graphml"); err != nil {
			t.Fatal(err)
		}
		got := graphOf("{kind: file, path: s.graphml, server_hops: 9, link: {delay: 1s, bandwidth: 1bps, queue: 1, loss: 1}}")
		if want := graphOf(options); !reflect.DeepEqual(got, want) {
			t.Errorf("%s came back as %+v and %+v", options, got.Nodes, got.Links)
		}
	}
}
