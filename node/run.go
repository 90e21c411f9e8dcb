package node

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/icnsim/icnsim/forwarding"
	"github.com/icnsim/icnsim/sim"
	"github.com/icnsim/icnsim/topology"
	"github.com/icnsim/icnsim/workload"
)

const (
	batchSize = 512
	// checkInterval is the events and requests between looks at the context, and snapshots.
	checkInterval = 1 << 18
)

// Run plays a workload through a prepared network, once. The first warmup requests are not measured.
func (n *Network) Run(ctx context.Context, load *workload.Workload, warmup int64) (result *Result, err error) {
	if err := n.checkRoutes(load.Consumers); err != nil {
		return nil, err
	}
	stream, err := load.Open()
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, stream.Close()) }()
	n.cancelled = ctx.Err
	n.meter.start(warmup, n.config.Samples)
	n.scheduleFailures()
	batch := make([]workload.Request, batchSize)
	for err == nil {
		var count int
		count, err = stream.Read(batch)
		if playErr := n.play(ctx, batch[:count]); playErr != nil {
			return nil, playErr
		}
		// A request that its own node serves makes no event.
		n.nextCheck -= int64(count)
	}
	if !errors.Is(err, io.EOF) {
		return nil, err
	}
	if err := n.finish(ctx, load.Until); err != nil {
		return nil, err
	}
	return n.result(), nil
}

func (n *Network) checkRoutes(consumers []topology.NodeID) error {
	for prefix, producers := range n.config.Producers {
		for _, consumer := range consumers {
			if n.fib.Best(consumer, forwarding.Prefix(prefix)) == forwarding.NoFace {
				return fmt.Errorf("node %d has no route to the producers %v", consumer, producers)
			}
		}
	}
	return nil
}

func (n *Network) play(ctx context.Context, requests []workload.Request) error {
	for i := range requests {
		request := &requests[i]
		if request.At < n.Now() || request.At > sim.MaxTime {
			return fmt.Errorf("request %d comes at %v, before the one it follows or past the limit of 100 years", n.meter.issued+1, request.At)
		}
		if err := n.runUntil(ctx, request.At); err != nil {
			return err
		}
		n.queue.Advance(request.At)
		phase := n.meter.issue(request.At, n.pending())
		switch {
		case n.onePass:
			n.walkOnce(request, phase)
		case n.config.Instant:
			if err := n.walk(request, phase); err != nil {
				return err
			}
		case n.ideal != nil:
			n.onIdealRequest(request, phase)
		default:
			n.onRequest(request, phase)
		}
	}
	return nil
}

// runUntil handles the events up to and including a time.
func (n *Network) runUntil(ctx context.Context, limit sim.Time) error {
	for {
		if n.meter.events >= n.nextCheck {
			if err := n.check(ctx); err != nil {
				return err
			}
		}
		if n.config.Instant || n.ideal != nil && n.runIdeal(limit) || n.ideal == nil && n.runPipeline(limit) {
			return nil
		}
	}
}

// runPipeline reports true when no event is left before the limit, and false when a check is due.
func (n *Network) runPipeline(limit sim.Time) (done bool) {
	// Off the FIB's routes, any one event may have to search the whole graph.
	for n.meter.events < n.nextCheck && (n.pathFixed || !n.interrupted()) {
		event := n.queue.Pop(limit)
		if n.timing.timed {
			n.expire(event != nil, limit)
		}
		if event == nil {
			return true
		}
		p := event.Value
		n.meter.events++
		if p.kind >= timeout {
			n.onTimer(p)
			continue
		}
		f := &n.faces[p.face]
		if f.wire != nil && !n.survived(p, f) {
			continue
		}
		p.face = p.face.Reverse()
		n.trace(receive, f.to, p)
		switch p.kind {
		case interestPacket:
			n.onInterest(f.to, p)
		case dataPacket:
			n.onData(f.to, p)
		case nackPacket:
			n.onNack(f.to, p)
		default:
			n.onDirectData(f.to, p)
		}
	}
	return false
}

// expire clears out the PIT entries that end before the event just popped or, with none, before the limit.
func (n *Network) expire(popped bool, limit sim.Time) {
	if popped {
		limit = n.Now()
	}
	n.pit.Expire(limit, n.traceExpiry)
}

func (n *Network) onTimer(p *packet) {
	switch p.kind {
	case timeout:
		n.onTimeout(p)
	case reroute:
		n.onReroute(p)
	default:
		n.onOutage(p)
	}
}

func (n *Network) check(ctx context.Context) error {
	n.nextCheck = n.meter.events + checkInterval
	n.publish()
	return ctx.Err()
}

// interrupted is for work that the count of events does not reflect. If it reports true, a check is due at once.
func (n *Network) interrupted() bool {
	if n.cancelled() == nil {
		return false
	}
	n.nextCheck = 0
	return true
}

func (n *Network) publish() {
	if n.config.Publish != nil {
		n.config.Publish(n.snapshot())
	}
}

// finish closes the measured span, and lets every request come to its end.
func (n *Network) finish(ctx context.Context, until sim.Time) error {
	if until > n.Now() {
		if err := n.runUntil(ctx, until); err != nil {
			return err
		}
		n.queue.Advance(until)
	}
	n.meter.stop(n.Now(), n.pending())
	if err := n.runUntil(ctx, endOfTime); err != nil {
		return err
	}
	if !n.queue.IsEmpty() {
		return errors.New("packets are still under way after 125 years of virtual time; raise the bandwidth, or shorten the delays")
	}
	for i := range n.routers {
		if r := &n.routers[i]; r.store != nil {
			n.noteStored(r)
		}
	}
	n.publish()
	return nil
}

// endOfTime leaves room for any one delay before the clock would overflow.
const endOfTime = sim.MaxTime + sim.MaxTime/4
