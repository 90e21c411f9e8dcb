package conformance

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/icnsim/icnsim/internal/testenv"
)

// exampleDir is a module of its own, so it can reach only what is public.
const exampleDir = "../../docs/own-policy"

func TestThePageShowsTheExample(t *testing.T) {
	page, err := os.ReadFile(filepath.Join(exampleDir, "../write-your-own-policy.md"))
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"main.go", "main_test.go"} {
		if code, err := os.ReadFile(filepath.Join(exampleDir, name)); err != nil || !strings.Contains(string(page), string(code)) {
			t.Errorf("the page does not show %s as it is (%v)", name, err)
		}
	}
}

func TestTheExampleGetsTheWholeCommand(t *testing.T) {
	goInExample := func(args ...string) string {
		var log strings.Builder
		command := exec.CommandContext(t.Context(), testenv.Program(t, "go"), args...)
		command.Dir, command.Stderr = exampleDir, &log
		output, err := command.Output()
		if err != nil {
			t.Fatalf("go %v in %s: %v\n%s%s", args, exampleDir, err, output, &log)
		}
		return string(output)
	}
	goInExample("test", ".")
	hitRatios := map[string]float64{}
	for line := range strings.Lines(goInExample("run", ".", "run", "scenario.yaml", "--json", "--set", "replications=1", "--set", "sweep.policy=[lce, prefer-small]")) {
		var result struct {
			Params  map[string]string
			Metrics map[string]float64
		}
		if err := json.Unmarshal([]byte(line), &result); err != nil {
			t.Fatal(err)
		}
		hitRatios[result.Params["policy"]] = result.Metrics["hit_ratio"]
	}
	if hitRatios["lce"] == 0 || hitRatios["prefer-small"] <= hitRatios["lce"] {
		t.Errorf("small contents should make more hits: %v", hitRatios)
	}
}
