package experiments_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/icnsim/icnsim/experiments"
)

func TestNoOverrideIsLostToASweep(t *testing.T) {
	for _, c := range []struct{ text, overrides, want string }{
		{"sweep: {workload.alpha: [0.6, 1]}", "workload={alpha: 2}", "[]"},
		{"sweep: {workload.alpha: [0.6, 1]}", "workload={rate: 2}", "[workload.alpha=0.6 workload.alpha=1]"},
		{"sweep: {policy.kind: [lce, lcd]}", "policy=none", "[]"},
		{"seed: 1", "sweep.policy=[probp];policy.p=0.1", "[policy=probp policy.p=0.1]"},
		{"seed: 1", "policy.p=0.1;sweep.policy=[probp]", "[policy=probp policy.p=0.1]"},
		{"seed: 1", "policy.p=0.1;policy=lcd;sweep.policy=[lce]", "[policy=lce]"},
		{"seed: 1", "policy.p=0.1;sweep={policy: [probp], policy.p: [0.2]}", "[policy=probp policy.p=0.2]"},
		{"seed: 1", "sweep.failures={none: [], one: [{node: r1, at: 1s}]}", "[failures=none failures=one]"},
	} {
		scenario, err := experiments.Parse([]byte(c.text), strings.Split(c.overrides, ";")...)
		if err != nil {
			t.Errorf("%s: %v", c.overrides, err)
		} else if got := fmt.Sprint(scenario.Points()); got != c.want {
			t.Errorf("%s with %s has the points %s, want %s", c.text, c.overrides, got, c.want)
		}
	}
}
