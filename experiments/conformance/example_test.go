package conformance_test

import (
	"testing"

	"github.com/icnsim/icnsim/experiments/conformance"
)

// A plug-in's own test names it as a scenario would. docs/own-policy runs one like this.
func ExamplePolicy() {
	_ = func(t *testing.T) {
		conformance.Policy(t, "{kind: probp, p: 0.3}")
	}
}
