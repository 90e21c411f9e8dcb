//go:build unix

package main

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"
)

func TestInterruptKeepsTheFinishedRuns(t *testing.T) {
	// The first run ends at once, and the second would take days.
	cmd := exec.CommandContext(t.Context(), "icnsim", "run", "ic-tree", "--json", "--jobs=1", "--set=policy=lce", "--set=replications=1",
		"--set=workload.warmup=0", "--set=sweep.workload.requests=[100, 1e11]", "--set=workload.rate=100")
	pipe, err := cmd.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	stdout := bufio.NewReader(pipe)
	first, err := stdout.ReadString('\n')
	if err != nil || !strings.Contains(first, `"requests":100,`) {
		t.Fatalf("the first line is %q, %v", first, err)
	}
	if err := cmd.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	if rest, _ := io.ReadAll(stdout); len(rest) > 0 {
		t.Errorf("an unfinished run was printed: %s", rest)
	}
	if err := cmd.Wait(); cmd.ProcessState.ExitCode() != 130 {
		t.Errorf("got %v, want exit status 130", err)
	}
}
