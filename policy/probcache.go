package policy

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/icnsim/icnsim/forwarding"
)

func init() {
	Register("probcache", "Store with a probability that grows towards the user and with the room left on the path (Psaras, Chai and Pavlou, 2014)", probCacheOptions{Window: 10})
}

type probCacheOptions struct {
	Window float64 `key:"window" above:"0" doc:"the target time window, which divides the probability"`
}

func (o probCacheOptions) Build(_ context.Context, env Env) (Module, error) {
	return probCache{o.Window, env.Streams.Rand("probcache")}, nil
}

// probCache stores with probability N / (window · capacity) · (x/c)^c. The path
// has c caches, a serving one included; this is the x-th below the serving node;
// and N sums the capacities from the cache above this one down to the user.
//
// An Interest's tag counts the caches it has reached and sums their capacities.
// A Data's tag has the capacity of the last cache, and a Count of 2x, plus 1 if a cache served it.
type probCache struct {
	window float64
	random *rand.Rand
}

func (probCache) OnInterest(at *Router, interest *forwarding.Interest) bool {
	interest.Tag.Count++
	interest.Tag.Value += float64(at.Store.Capacity())
	return true
}

func (probCache) OnServe(at *Router, _ *forwarding.Interest, data *forwarding.Data) {
	if at != nil {
		data.Tag = forwarding.Tag{Count: 1, Value: float64(at.Store.Capacity())}
	}
}

// Admit works c out afresh, since Data that answers several Interests follows paths of several lengths.
func (p probCache) Admit(at *Router, interest *forwarding.Interest, data *forwarding.Data) bool {
	data.Tag.Count += 2
	position, serving, below := data.Tag.Count/2, data.Tag.Count%2, max(0, interest.Tag.Count-1)
	x, c := float64(position), float64(serving+position+below)
	capacity, room := float64(at.Store.Capacity()), data.Tag.Value+interest.Tag.Value
	data.Tag.Value = capacity
	// Most draws fail the first test, which spares the power.
	draw := p.random.Float64() * p.window * capacity
	return draw < room*x/c && draw < room*math.Pow(x/c, c)
}
