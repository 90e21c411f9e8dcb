package cache

import (
	"math"

	"github.com/icnsim/icnsim/workload"
)

// censusSpread is how many places the array may have for each name seen.
const censusSpread = 16

// census counts the requests for every name, in memory that follows their number.
// Names are mostly small numbers, so those index an array, which is several
// times faster than a map of a million names.
type census struct {
	low   []tally
	high  map[workload.Name]*tally
	names uint32
}

func newCensus() census { return census{high: map[workload.Name]*tally{}} }

type tally struct {
	count uint32 // stops at its largest value
	order uint32 // from 1 for the first name seen; 0 if not seen
}

func (t *tally) raise() {
	if t.count < math.MaxUint32 {
		t.count++
	}
}

// tally finds a name, or adds it with a count of 0. The result is good until the next call.
func (c *census) tally(name workload.Name) *tally {
	t := c.place(name)
	if t.order == 0 {
		c.names++
		t.order = c.names
	}
	return t
}

func (c *census) place(name workload.Name) *tally {
	if name < workload.Name(len(c.low)) {
		return &c.low[name]
	}
	if t := c.high[name]; t != nil {
		return t
	}
	if length := max(2*len(c.low), censusSpread); name.Chunk() == 0 && length <= censusSpread*(int(c.names)+1) {
		c.extend(length)
		return c.place(name)
	}
	c.high[name] = &tally{}
	return c.high[name]
}

func (c *census) extend(length int) {
	c.low = append(c.low, make([]tally, length-len(c.low))...)
	rest := map[workload.Name]*tally{}
	for name, t := range c.high {
		if name < workload.Name(length) {
			c.low[name] = *t
		} else {
			rest[name] = t
		}
	}
	c.high = rest
}
