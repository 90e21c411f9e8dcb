package main

import (
	"testing"

	"github.com/icnsim/icnsim/experiments/conformance"
)

func TestConformance(t *testing.T) {
	conformance.Policy(t, "{kind: prefer-small, scale: 5}")
}
