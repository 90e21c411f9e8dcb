package conformance

import (
	"context"
	"strings"
	"testing"

	"github.com/icnsim/icnsim/cache"
	"github.com/icnsim/icnsim/forwarding"
	"github.com/icnsim/icnsim/internal/config"
	"github.com/icnsim/icnsim/policy"
)

func TestEveryReplacementWithEveryPolicy(t *testing.T) {
	for _, replacement := range registered[cache.Builder]("replacement") {
		t.Run(replacement.Kind, func(t *testing.T) { Replacement(t, replacement.Kind) })
		if got, want := needsFuture(replacement.Value), replacement.Kind == "belady"; got != want {
			t.Errorf("%s is spared the network: %t", replacement.Kind, got)
		}
	}
}

func TestOptions(t *testing.T) {
	Policy(t, "{kind: probcache, window: 1}")
	Replacement(t, "{kind: ttl, lifetime: 3s, renew: true}")
}

func TestTrialsReachTheHardCases(t *testing.T) {
	for _, site := range []site{singleCache, mesh} {
		got, err := trial{config.Must[policy.Builder]("lce").Value, config.Must[cache.Builder]("lru").Value, site}.run(t.Context(), crowded)
		if err != nil {
			t.Fatal(err)
		}
		if c := got.tally; min(c.Hits, c.Misses, c.Aggregated, c.Retransmissions, c.Drops) < 20 {
			t.Errorf("too little happens: %+v", c)
		}
	}
}

// faulty is a policy made of a function, which may first tamper with the routers.
type faulty struct {
	prepare func(policy.Env)
	admit   func(*policy.Router, *forwarding.Interest, *forwarding.Data) bool
}

func (f faulty) Build(_ context.Context, env policy.Env) (policy.Module, error) {
	if f.prepare != nil {
		f.prepare(env)
	}
	return f, nil
}

func (f faulty) Admit(at *policy.Router, interest *forwarding.Interest, data *forwarding.Data) bool {
	return f.admit == nil || f.admit(at, interest, data)
}

// forgetful is FIFO that ignores Remove.
type forgetful struct{ queue []cache.Slot }

func (*forgetful) Build(cache.Env) (cache.Replacement, error) { return &forgetful{}, nil }
func (f *forgetful) Insert(slot cache.Slot, _ cache.Item)     { f.queue = append(f.queue, slot) }
func (*forgetful) Hit(cache.Slot)                             {}
func (*forgetful) Remove(cache.Slot)                          {}

func (f *forgetful) Evict(cache.Item) cache.Slot {
	slot := f.queue[0]
	f.queue = f.queue[1:]
	return slot
}

func TestFaultsAreCaught(t *testing.T) {
	shared := streams.Rand("shared between runs")
	runs := 0
	for want, module := range map[string]faulty{
		"two runs of one seed differ": {admit: func(*policy.Router, *forwarding.Interest, *forwarding.Data) bool {
			return shared.IntN(2) == 0
		}},
		"keep its capacity": {prepare: func(env policy.Env) {
			env.Routers[0].Store = cache.NewStore(1000, nil)
		}},
		"replace it only in Build": {admit: func(at *policy.Router, _ *forwarding.Interest, _ *forwarding.Data) bool {
			at.Store = cache.NewStore(1, nil)
			return true
		}},
		"change nothing in a packet": {admit: func(_ *policy.Router, _ *forwarding.Interest, data *forwarding.Data) bool {
			data.Size++
			return false
		}},
		"engines differ": {prepare: func(policy.Env) { runs++ }, admit: func(*policy.Router, *forwarding.Interest, *forwarding.Data) bool {
			return runs != 3 // the first on the packet engine
		}},
	} {
		if err := checkPair(t.Context(), module, config.Must[cache.Builder]("lru").Value); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
	if err := checkPair(t.Context(), faulty{}, &forgetful{}); err == nil || !strings.Contains(err.Error(), "holds nothing") {
		t.Errorf("a replacement that ignores Remove: got %v", err)
	}
}
