package experiments_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/icnsim/icnsim/experiments"
	"github.com/icnsim/icnsim/internal/metric"
	"github.com/icnsim/icnsim/internal/testenv"
)

func servesEveryRequest(t *testing.T, topology string) {
	t.Helper()
	scenario, err := experiments.Parse([]byte("topology: " + topology + "\nworkload: {requests: 10000, warmup: 0}\nsweep: {policy: [lce, ic]}"))
	if err != nil {
		t.Fatal(err)
	}
	results, err := scenario.Run(t.Context(), experiments.Options{})
	if err != nil || len(results) != 2 {
		t.Fatalf("%s: %d results, %v", topology, len(results), err)
	}
	for _, result := range results {
		if m := result.Metrics; m[metric.Hits]+m[metric.Misses] != 10000 || m[metric.Hits] == 0 {
			t.Errorf("%s with %v: %v hits, %v misses, %v failed", topology, result.Params, m[metric.Hits], m[metric.Misses], m[metric.Failed])
		}
	}
}

func TestGeneratorsRunWithNoSettings(t *testing.T) {
	for _, kind := range []string{"ring", "grid", "mesh", "barabasi-albert", "waxman", "fat-tree"} {
		servesEveryRequest(t, kind)
	}
}

func TestPublishedTopologiesRunWithNoSettings(t *testing.T) {
	folder := testenv.Reference(t, "topologies")
	files, err := os.ReadDir(folder)
	if err != nil || len(files) < 2 {
		t.Fatal(files, err)
	}
	for _, file := range files {
		settings := ""
		if strings.Contains(file.Name(), "loss") {
			settings = "ignore: [loss]"
		}
		if file.Name() != "README.md" {
			servesEveryRequest(t, fmt.Sprintf("{kind: file, path: %q, %s}", filepath.Join(folder, file.Name()), settings))
		}
	}
}
