package experiments_test

import (
	"context"
	"errors"
	"testing"
	"testing/synctest"

	"github.com/icnsim/icnsim/experiments"
	"github.com/icnsim/icnsim/policy"
)

// stalled stands for a long step of set-up that does not watch its context.
type stalled struct{}

var stall func()

func (stalled) Build(context.Context, policy.Env) (policy.Module, error) {
	stall()
	return nil, errors.New("too late")
}

func init() { policy.Register("test-stalled", "Stalls in set-up", stalled{}) }

// If Run waited for the step, synctest would report a deadlock.
func TestInterruptDoesNotWaitForSetUp(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, interrupt := context.WithCancel(t.Context())
		release := make(chan struct{})
		defer close(release)
		stall = func() {
			interrupt()
			<-release
		}
		scenario, err := experiments.Parse([]byte("policy: test-stalled"))
		if err != nil {
			t.Fatal(err)
		}
		if _, err := scenario.Run(ctx, experiments.Options{}); !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
	})
}
