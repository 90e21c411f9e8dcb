// Package conformance tests a registered policy or replacement, in small seeded
// simulations, for what results depend on:
//
//   - Capacity: no store outgrows its capacity, and only stored items are evicted.
//   - Accounting: requests, hits, volumes and stored sizes add up, also when
//     Interests merge, packets are lost and a router fails.
//   - Determinism: the same seed gives the same counts and the same stores.
//   - Both engines give the same, when requests do not overlap.
//
// It cannot tell whether a policy does what its author meant.
package conformance

import (
	"context"
	"fmt"
	"testing"

	"github.com/icnsim/icnsim/cache"
	"github.com/icnsim/icnsim/internal/config"
	"github.com/icnsim/icnsim/internal/plan"
	"github.com/icnsim/icnsim/policy"
)

// Policy tests a policy with every registered replacement. Write it as in a
// scenario: "lcd", or "{kind: probp, p: 0.1}".
func Policy(t *testing.T, choice string) {
	t.Helper()
	tested := parse[policy.Builder](t, choice)
	for _, other := range registered[cache.Builder]("replacement") {
		testPair(t, other.Kind, tested, other.Value)
	}
}

// Replacement tests a replacement with every registered on-path policy. Write
// it as in a scenario: "sieve", or "{kind: ttl, lifetime: 5s}". One that
// needs [cache.Env.Future] is tested on a single cache only.
func Replacement(t *testing.T, choice string) {
	t.Helper()
	tested := parse[cache.Builder](t, choice)
	for _, other := range registered[policy.Builder]("policy") {
		if _, planned := other.Value.(plan.Static); !planned {
			testPair(t, other.Kind, other.Value, tested)
		}
	}
}

func parse[T any](t *testing.T, text string) T {
	t.Helper()
	choice, err := config.ParseChoice[T](text)
	if err != nil {
		t.Fatal(err)
	}
	return choice.Value
}

// registered returns the plug-ins of a family that need no options.
func registered[T any](name string) []config.Choice[T] {
	var choices []config.Choice[T]
	for _, family := range config.Families() {
		if family.Name != name {
			continue
		}
		for _, plugin := range family.Plugins() {
			if choice, err := config.ParseChoice[T](plugin.Name); err == nil {
				choices = append(choices, choice)
			}
		}
	}
	return choices
}

func testPair(t *testing.T, name string, module policy.Builder, replacement cache.Builder) {
	t.Helper()
	t.Run(name, func(t *testing.T) {
		t.Helper()
		if err := checkPair(t.Context(), module, replacement); err != nil {
			t.Error(err)
		}
	})
}

func checkPair(ctx context.Context, module policy.Builder, replacement cache.Builder) error {
	single := trial{module: module, replacement: replacement, site: singleCache}
	if err := single.check(ctx); err != nil {
		return fmt.Errorf("on a single cache: %w", err)
	}
	if needsFuture(replacement) {
		return nil
	}
	network := trial{module: module, replacement: replacement, site: mesh}
	if err := network.check(ctx); err != nil {
		return fmt.Errorf("on a network: %w", err)
	}
	return nil
}

// check runs a trial on both engines, and twice with requests that overlap.
func (t trial) check(ctx context.Context) error {
	var outcomes []*outcome
	for _, pace := range []pace{instant, instant, apart, crowded, crowded} {
		got, err := t.run(ctx, pace)
		if err != nil {
			return fmt.Errorf("%s: %w", pace, err)
		}
		outcomes = append(outcomes, got)
	}
	for _, first := range []int{0, 3} {
		if difference := outcomes[first].difference(outcomes[first+1]); difference != "" {
			return fmt.Errorf("two runs of one seed differ in %s; draw only from the Env's random streams, never range over a map, and keep state in what Build returns", difference)
		}
	}
	if difference := outcomes[0].difference(outcomes[2]); difference != "" {
		return fmt.Errorf("the instant and packet engines differ in %s; keep no pointer to a packet, and pass what the path needs in the tags", difference)
	}
	return nil
}
