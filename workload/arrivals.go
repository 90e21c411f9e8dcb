package workload

import (
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"strconv"

	"github.com/icnsim/icnsim/internal/config"
	"github.com/icnsim/icnsim/internal/units"
	"github.com/icnsim/icnsim/sim"
	"github.com/icnsim/icnsim/topology"
)

// Warmup is a number of requests that are simulated but not measured, or [AutoWarmup].
type Warmup int64

// AutoWarmup leaves the number to a steady-state test.
const AutoWarmup Warmup = -1

// MarshalText writes the number, or "auto".
func (w Warmup) MarshalText() ([]byte, error) {
	if w == AutoWarmup {
		return []byte("auto"), nil
	}
	return strconv.AppendInt(nil, int64(w), 10), nil
}

// UnmarshalText reads a number, or "auto".
func (w *Warmup) UnmarshalText(text []byte) error {
	count, unit, ok := units.Split(string(text))
	switch {
	case string(text) == "auto":
		*w = AutoWarmup
	case ok && unit == "" && count >= 0 && count <= 1e15 && count == math.Trunc(count):
		*w = Warmup(count)
	default:
		return fmt.Errorf("%q is not a warm-up; write a whole number of requests, from 0, or auto", text)
	}
	return nil
}

// maxTotalRate keeps the mean gap long against the clock's nanosecond.
const maxTotalRate = 1e8

// arrivalOptions are the options that every synthetic workload has.
type arrivalOptions struct {
	Requests int64   `key:"requests" min:"1" max:"1e13" doc:"how many, the warm-up included"`
	Warmup   Warmup  `key:"warmup" doc:"how many of the first are not measured, or auto"`
	Rate     float64 `key:"rate" above:"0" doc:"requests a second from each consumer"`
	Arrivals string  `key:"arrivals" enum:"poisson,regular" doc:"regular spaces the requests of all consumers evenly"`
}

var defaultArrivals = arrivalOptions{Requests: 100_000, Rate: 1, Arrivals: "poisson"}

func (a arrivalOptions) Validate() error {
	if int64(a.Warmup) >= a.Requests {
		return config.Errorf("warmup", "%d leaves none of the %d requests to measure; lower it, or raise requests, which includes the warm-up", a.Warmup, a.Requests)
	}
	return nil
}

func checkTotalRate(rate float64) error {
	if rate > maxTotalRate {
		return config.Errorf("rate", "%g requests a second in all is over the limit of %g; lower the rate", rate, maxTotalRate)
	}
	return nil
}

// totalRate returns the rate of all consumers together, if the clock can hold it.
func (a arrivalOptions) totalRate(consumers int) (float64, error) {
	rate := a.Rate * float64(consumers)
	if float64(a.Requests)/rate > sim.MaxTime.Seconds()/2 {
		return 0, config.Errorf("rate", "%d requests at this rate take over the limit of 50 years; raise the rate", a.Requests)
	}
	return rate, checkTotalRate(rate)
}

// chooser sets the Node and Content of requests whose times are set. It may bring the times forward, in order.
type chooser func(batch []Request)

// workload returns timed requests from the consumers. Each stream gets a new chooser.
func (a arrivalOptions) workload(env Env, consumers []topology.NodeID, newChooser func() chooser) (*Workload, error) {
	rate, err := a.totalRate(len(consumers))
	if err != nil {
		return nil, err
	}
	open := func() (Stream, error) {
		s := &syntheticStream{left: a.Requests, meanGap: float64(sim.Second) / rate, choose: newChooser(), catalog: env.Catalog}
		if a.Arrivals == "poisson" {
			s.gaps = env.Streams.Rand("arrivals")
		}
		return s, nil
	}
	return &Workload{Open: open, Consumers: consumers, Requests: a.Requests, Warmup: a.Warmup}, nil
}

type syntheticStream struct {
	left    int64
	now     sim.Time
	meanGap float64
	gaps    *rand.Rand // nil for regular arrivals
	spaced  int64      // counts regular arrivals
	choose  chooser
	catalog *Catalog
}

func (s *syntheticStream) Read(batch []Request) (int, error) {
	if s.left == 0 {
		return 0, io.EOF
	}
	batch = batch[:min(int64(len(batch)), s.left)]
	s.left -= int64(len(batch))
	for i := range batch {
		if s.gaps != nil {
			s.now += sim.Time(min(s.meanGap*s.gaps.ExpFloat64()+0.5, float64(sim.MaxTime-s.now)))
		} else {
			// Adding a rounded gap would bend a high rate.
			s.spaced++
			s.now = sim.Time(s.meanGap*float64(s.spaced) + 0.5)
		}
		batch[i].At = s.now
	}
	s.choose(batch)
	for i := range batch {
		batch[i].Size = s.catalog.Size(batch[i].Content)
	}
	return len(batch), nil
}

func (*syntheticStream) Close() error { return nil }
