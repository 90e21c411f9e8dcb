package experiments_test

import (
	"strings"
	"testing"

	"github.com/icnsim/icnsim/experiments"
)

func TestSettingsThatWouldBeIgnoredAreRefused(t *testing.T) {
	const swept = "sweep: {policy: [lce, lcd], workload.alpha: [0.6, 1]}\n"
	for text, want := range map[string]string{
		swept + "report: {baseline: lcdd}":                       `did you mean "lcd"`,
		swept + "report: {compare: workload.alpha, baseline: 2}": "not a value of workload.alpha",
		swept + "report: {compare: workload.alpah}":              `did you mean "workload.alpha"`,
		"sweep: {policy: {kind: probp, p: 0.5}}":                 "put it in a list",
		"cache: {budget: {total: 60, levels: [1, 0]}}":           "add spread: level",
	} {
		if _, err := experiments.Parse([]byte(text)); !experiments.IsBadInput(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
	if _, err := experiments.Parse([]byte(swept+"report: {compare: workload.alpha, baseline: 1}"), "workload.alpha=2"); err != nil {
		t.Errorf("pinning the compared key: %v", err)
	}
}

func TestSettingsWithoutEffectAreWarnedOf(t *testing.T) {
	for override, want := range map[string]string{
		"cache.budget={total: 60}":         "cache.capacity plays no part",
		"failures=[{node: r1, at: 1000h}]": "after the last request",
	} {
		if warnings := simulate(t, smallTree, override)[0].Warnings; !strings.Contains(strings.Join(warnings, "\n"), want) {
			t.Errorf("%s: got %q, want %q", override, warnings, want)
		}
	}
}

func TestFailureAfterTheRunEmptiesNoStore(t *testing.T) {
	want := simulate(t, smallTree)[0].Metrics["storage_used"]
	if got := simulate(t, smallTree, "failures=[{node: r1, at: 1000h}]")[0].Metrics["storage_used"]; got != want {
		t.Errorf("storage_used is %g, and %g without the failure", got, want)
	}
}
