package policy

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/icnsim/icnsim/workload"
)

// cancelledLate ends after so many looks at it.
type cancelledLate struct {
	context.Context
	looks int
}

func (c *cancelledLate) Err() error {
	if c.looks--; c.looks < 0 {
		return context.Canceled
	}
	return nil
}

func TestICStopsSortingWhenCancelled(t *testing.T) {
	const contents = 10_000
	catalog := workload.NewUniformCatalog(contents, 1)
	scattered := func(c workload.ContentID) float64 { return float64(c * 7919 % contents) }
	env := Env{Popularity: func(context.Context) (func(workload.ContentID) float64, error) { return scattered, nil }}
	whole, err := ic{A: 1}.rank(t.Context(), env, catalog)
	if err != nil {
		t.Fatal(err)
	}
	cut, err := ic{A: 1}.rank(&cancelledLate{t.Context(), 100}, env, catalog)
	if !errors.Is(err, context.Canceled) || slices.Equal(cut, whole) {
		t.Errorf("got %v, and the sort ran to its end: %v", err, slices.Equal(cut, whole))
	}
}
