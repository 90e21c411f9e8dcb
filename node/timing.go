package node

import (
	"slices"

	"github.com/icnsim/icnsim/forwarding"
	"github.com/icnsim/icnsim/sim"
	"github.com/icnsim/icnsim/topology"
)

// timing holds the consumer's timers, with the automatic ones worked out.
type timing struct {
	lifetime, minTimeout sim.Time
	// timed is false if no timer can ever fire, so that none is set.
	timed bool
}

// longestWait keeps sums of waits far from overflow.
const longestWait = sim.MaxTime / 32

func (n *Network) deriveTiming() timing {
	slowest, options := n.slowestRoundTrip(n.idleRoundTrip), n.config.Consumer
	// An Interest that expires while its Data is still queued only brings more Data into the queue.
	t := timing{lifetime: max(4*sim.Second, 10*slowest, n.slowestRoundTrip(n.queuedRoundTrip)), minTimeout: max(200*sim.Millisecond, 2*slowest)}
	if options.Lifetime != nil {
		t.lifetime = *options.Lifetime
	}
	if options.MinTimeout != nil {
		t.minTimeout = *options.MinTimeout
	}
	t.lifetime = min(t.lifetime, longestWait)
	t.minTimeout = min(t.minTimeout, t.lifetime)
	unreliable := slices.ContainsFunc(n.config.Graph.Links, func(l topology.Link) bool { return l.Loss > 0 || l.Bandwidth > 0 })
	t.timed = unreliable || !n.pathFixed || len(n.config.Failures) > 0 || n.config.PIT.Limit > 0 || slowest >= t.minTimeout
	return t
}

func (n *Network) setTiming(t timing) {
	n.timing, n.pit = t, forwarding.NewPIT(len(n.routers), t.timed)
	if t.timed {
		first := min(max(sim.Second, t.minTimeout), t.lifetime)
		n.estimators = slices.Repeat([]rttEstimator{{timeout: first}}, len(n.routers))
	}
}

// crossing is the time that an Interest and the largest Data spend on one link.
type crossing func(topology.Arc) sim.Time

// slowestRoundTrip is the longest that any node waits.
func (n *Network) slowestRoundTrip(over crossing) sim.Time {
	var slowest sim.Time
	trips := make([]sim.Time, len(n.routers))
	for prefix := range forwarding.Prefix(len(n.config.Producers)) {
		clear(trips)
		for node := range topology.NodeID(len(trips)) {
			slowest = max(slowest, n.roundTripFrom(node, prefix, over, trips))
		}
	}
	if n.strategy.Steer != nil {
		// To a cache by way of a producer, and from there back to the producer, is at worst three routes.
		slowest = min(3*slowest, longestWait)
	}
	for _, path := range n.pinned.paths {
		var trip sim.Time
		for _, arc := range path.arcs {
			trip = min(trip+over(arc), longestWait)
		}
		slowest = max(slowest, trip)
	}
	return slowest
}

// roundTripFrom keeps each node's result, plus one, in known.
func (n *Network) roundTripFrom(node topology.NodeID, prefix forwarding.Prefix, over crossing, known []sim.Time) sim.Time {
	if known[node] == 0 {
		known[node] = 1
		if next := n.fib.Best(node, prefix); next >= 0 {
			known[node] += min(over(next)+n.roundTripFrom(n.faces[next].to, prefix, over, known), longestWait)
		}
	}
	return known[node] - 1
}

func (n *Network) idleRoundTrip(arc topology.Arc) sim.Time { return n.roundTripBehind(arc, 0) }

func (n *Network) queuedRoundTrip(arc topology.Arc) sim.Time {
	return n.roundTripBehind(arc, n.config.Graph.Links[arc.Link()].Queue)
}

func (n *Network) roundTripBehind(arc topology.Arc, queued int) sim.Time {
	size := n.config.Largest
	if n.config.Chunk > 0 {
		size = min(size, n.config.Chunk)
	}
	f := &n.faces[arc]
	bytes := float64(size)*float64(n.config.Unit) + float64(n.config.Consumer.InterestSize)
	return 2*min(f.delay, longestWait) + min(f.wire.sendingTime(8*bytes*float64(1+queued)), longestWait)
}

// rttEstimator sets one consumer's retransmission timeout, as RFC 6298 does.
type rttEstimator struct {
	smoothed, variation, timeout sim.Time
}

func (e *rttEstimator) observe(rtt sim.Time, limits *timing) {
	if e.smoothed == 0 {
		e.smoothed, e.variation = rtt, rtt/2
	} else {
		e.variation += (max(rtt-e.smoothed, e.smoothed-rtt) - e.variation) / 4
		e.smoothed += (rtt - e.smoothed) / 8
	}
	e.timeout = min(max(e.smoothed+4*e.variation, limits.minTimeout), limits.lifetime)
}

// backOff doubles the timeout that ran out, so that many Interests lost together double it once.
func (e *rttEstimator) backOff(expired sim.Time, limits *timing) {
	e.timeout = min(max(e.timeout, 2*expired), limits.lifetime)
}
