package node

import (
	"errors"

	"github.com/icnsim/icnsim/forwarding"
	"github.com/icnsim/icnsim/internal/config"
	"github.com/icnsim/icnsim/sim"
	"github.com/icnsim/icnsim/topology"
	"github.com/icnsim/icnsim/workload"
)

// visit is a node that a walk has passed: what a PIT entry would hold.
type visit struct {
	interest forwarding.Interest
	router   *router // nil if it may not store
	upstream forwarding.Face
}

// walk is the instant engine. It takes one request up to where it is served
// and its Data back down, while the clock stands still.
func (n *Network) walk(request *workload.Request, phase phase) error {
	p, at := &n.walker, request.Node
	n.fillInterest(p, request.Content.Chunk(0), request.Size, phase)
	if !n.pathFixed {
		p.course, p.steered = n.steer(at, p.interest.Name)
	}
	var latency sim.Time
	trail := n.trail[:0]
	for {
		leg, r := n.legAt(at, p), &n.routers[at]
		if leg.atCache && r.store != nil && n.lookUp(r, p) {
			n.serveFromStore(r, p)
			break
		}
		if leg.next < 0 || n.strategy.Choose != nil {
			if leg.next == forwarding.Local {
				n.produce(p)
				break
			}
			var err error
			if leg.next, err = n.onlyHop(at, p, leg); err != nil {
				return err
			}
		}
		if r.store == nil || !leg.storable {
			r = nil
		}
		trail = append(trail, visit{p.interest, r, leg.next})
		latency += n.crossingTime(p, leg.next)
		at = n.faces[leg.next].to
	}
	n.trail = trail
	p.kind = dataPacket
	if p.returnsDirectly() {
		latency += n.walkDirectly(at, p)
	} else {
		for i := len(trail) - 1; i >= 0; i-- {
			v := &trail[i]
			n.carry(p, v.upstream.Reverse())
			latency += n.crossingTime(p, v.upstream.Reverse())
			if v.router != nil {
				n.offer(v.router, &v.interest, &p.data)
			}
		}
	}
	n.meter.events += int64(2*len(trail) + 1)
	n.meter.delivered(p, latency, n.Now()+latency)
	n.meter.completed(phase, outcomeOf(p))
	return nil
}

func (n *Network) onlyHop(at topology.NodeID, p *packet, leg leg) (forwarding.Face, error) {
	if leg.next == forwarding.NoFace {
		return 0, errors.New("a request has no route to its producer")
	}
	if p.steered {
		return leg.next, nil
	}
	hops := n.chooseHops(at, p)
	if len(hops) != 1 {
		return 0, config.RootErrorf("forwarding", "this strategy takes %d next hops at once, and the instant engine follows one; use engine: packet", len(hops))
	}
	return hops[0].Face, nil
}

// crossingTime is the time that an idle link takes.
func (n *Network) crossingTime(p *packet, out forwarding.Face) sim.Time {
	f := &n.faces[out]
	if f.wire == nil {
		return f.delay
	}
	return f.delay + n.occupy(p, f.wire)
}

// walkDirectly takes Data by the shortest path to its consumer, and any copy from where the paths part.
func (n *Network) walkDirectly(at topology.NodeID, p *packet) (latency sim.Time) {
	via, copyOwed := p.course.Via, p.owesCopy()
	for {
		next := n.fib.Toward(at, p.course.consumer)
		if copyOwed && at != via && n.fib.Toward(at, via) != next {
			twin := n.clone(p)
			for node := at; node != via && n.fib.Toward(node, via) != forwarding.NoFace; {
				node, _ = n.stepDirectly(twin, n.fib.Toward(node, via))
			}
			n.discard(twin)
			copyOwed = false
		}
		if next == forwarding.Local {
			return latency
		}
		copyOwed = copyOwed && at != via
		var took sim.Time
		at, took = n.stepDirectly(p, next)
		latency += took
	}
}

func (n *Network) stepDirectly(p *packet, out forwarding.Face) (topology.NodeID, sim.Time) {
	n.carry(p, out)
	to := n.faces[out].to
	if r := &n.routers[to]; to == p.course.Via && r.store != nil {
		n.offer(r, &p.interest, &p.data)
	}
	return to, n.crossingTime(p, out)
}
