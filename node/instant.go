package node

import (
	"github.com/icnsim/icnsim/forwarding"
	"github.com/icnsim/icnsim/internal/config"
	"github.com/icnsim/icnsim/sim"
	"github.com/icnsim/icnsim/topology"
	"github.com/icnsim/icnsim/workload"
)

// visit is a node that a walk has passed: what a PIT entry would hold.
type visit struct {
	tag      forwarding.Tag
	node     topology.NodeID
	upstream forwarding.Face
	storable bool
}

// walk is the instant engine. It takes one request up to where it is served
// and its Data back down, while the clock stands still.
func (n *Network) walk(request *workload.Request, phase phase) error {
	p, at := &n.walker, request.Node
	n.fillInterest(p, request.Content.Chunk(0), request.Size, phase)
	if !n.pathFixed {
		if n.interrupted() {
			return n.cancelled()
		}
		p.course, p.steered = n.steer(at, p.interest.Name, n.pinned.choose(at, request.Content))
	}
	var latency sim.Time
	for n.trail = n.trail[:0]; ; {
		leg, r := n.legAt(at, p), &n.routers[at]
		if r.serves(p, leg) {
			n.serveFromStore(r, p)
			break
		}
		if leg.next == forwarding.Local {
			n.produce(p)
			break
		}
		if n.strategy.Choose != nil && !p.steered {
			hops := n.chooseHops(at, p)
			if len(hops) != 1 {
				return config.RootErrorf("forwarding", "this strategy takes %d next hops at once, and the instant engine follows one; use engine: packet", len(hops))
			}
			leg.next = hops[0].Face
		}
		n.trail = append(n.trail, visit{p.interest.Tag, at, leg.next, leg.storable})
		f := &n.faces[leg.next]
		latency, at = n.sum(latency, n.crossingTime(p, f)), f.to
	}
	if p.kind = dataPacket; p.returnsDirectly() {
		latency = n.sum(latency, n.walkDirectly(at, p))
	} else {
		latency = n.sum(latency, n.retrace(p))
	}
	if n.overflowed || latency > sim.MaxTime {
		return config.RootErrorf("topology", "a request takes over 100 years, or a link has centuries of sending to do; raise the bandwidth, or shorten the delays")
	}
	n.endWalk(p, len(n.trail), latency)
	return nil
}

func (n *Network) retrace(p *packet) (latency sim.Time) {
	for i := len(n.trail) - 1; i >= 0; i-- {
		v := &n.trail[i]
		back := &n.faces[v.upstream.Reverse()]
		back.carry(p)
		latency = n.sum(latency, n.crossingTime(p, back))
		if r := &n.routers[v.node]; r.store != nil && v.storable {
			p.interest.Tag = v.tag
			n.offer(r, &p.interest, &p.data)
		}
	}
	return latency
}

func (n *Network) endWalk(p *packet, links int, latency sim.Time) {
	n.meter.events += int64(2*links + 1)
	n.meter.delivered(p, latency, n.Now()+latency)
	n.meter.completed(p.phase, outcomeOf(p))
}

// crossingTime is the time that an idle link takes.
func (n *Network) crossingTime(p *packet, f *face) sim.Time {
	if f.wire == nil {
		return f.delay
	}
	sending := n.occupy(p, f.wire)
	if f.wire.busy[p.phase.index()] < 0 {
		n.overflowed = true
	}
	return f.delay + sending
}

func (n *Network) sum(a, b sim.Time) sim.Time {
	if a+b < 0 {
		n.overflowed = true
	}
	return a + b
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
		latency = n.sum(latency, took)
	}
}

func (n *Network) stepDirectly(p *packet, out forwarding.Face) (topology.NodeID, sim.Time) {
	f := &n.faces[out]
	f.carry(p)
	to := f.to
	if r := &n.routers[to]; to == p.course.Via && r.store != nil {
		n.offer(r, &p.interest, &p.data)
	}
	return to, n.crossingTime(p, f)
}
