package workload

import (
	"context"
	"math/bits"

	"github.com/icnsim/icnsim/internal/config"
	"github.com/icnsim/icnsim/sim"
)

func init() {
	Register("zipf-drift", "Zipf requests whose ranks drift: the least popular contents jump to the top, and all others slip down",
		zipfDrift{Interval: 100 * sim.Second, Shift: 1, zipf: defaultZipf})
}

type zipfDrift struct {
	Interval sim.Time `key:"interval" above:"0" doc:"the time from one change of ranks to the next"`
	Shift    int      `key:"shift" min:"0" doc:"how many contents jump to the top at each change"`
	zipf
}

func (z zipfDrift) Generate(_ context.Context, env Env) (*Workload, error) {
	law, err := z.law(env)
	if err != nil {
		return nil, err
	}
	if z.Shift >= law.contents {
		return nil, config.Errorf("shift", "%d would move all %d contents; lower it, or raise catalog.contents", z.Shift, law.contents)
	}
	contents := uint64(law.contents)
	// firstRank returns the rank that the content now at a rank had at the start.
	firstRank := func(rank uint32, now sim.Time) uint32 {
		high, low := bits.Mul64(uint64(now/z.Interval), uint64(z.Shift))
		return uint32((uint64(rank)-1+contents-bits.Rem64(high, low, contents))%contents) + 1
	}
	return z.workload(env, law.users, func() chooser { return law.chooser(env, firstRank) })
}
