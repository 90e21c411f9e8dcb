package node

import (
	"github.com/icnsim/icnsim/forwarding"
	"github.com/icnsim/icnsim/internal/config"
	"github.com/icnsim/icnsim/sim"
	"github.com/icnsim/icnsim/topology"
	"github.com/icnsim/icnsim/workload"
)

// visit is a router that a walk has passed: what a PIT entry would hold.
type visit struct {
	tag    forwarding.Tag
	router *router // nil if it may not store
	back   *face
}

// walk is the instant engine. It takes one request up to where it is served
// and its Data back down, while the clock stands still.
func (n *Network) walk(request *workload.Request, phase phase) error {
	p, r := &n.walker, &n.routers[request.Node]
	n.fillInterest(p, request.Content.Chunk(0), request.Size, phase)
	if !n.pathFixed {
		p.course, p.steered = n.steer(r.id, p.interest.Name)
	}
	var latency sim.Time
	trail := n.trail[:0]
	for {
		leg := leg{atCache: true, storable: true}
		if !n.pathFixed {
			leg = n.legAt(r.id, p)
		}
		if leg.atCache && r.store != nil && n.lookUp(r, p) {
			n.serveFromStore(r, p)
			break
		}
		way := n.bestWay(r, p.prefix)
		if !n.pathFixed {
			var err error
			if way, err = n.chooseWay(r.id, p, leg); err != nil {
				return err
			}
		}
		if way.next == nil {
			n.produce(p)
			break
		}
		if latency += way.back.delay; way.back.wire != nil {
			latency += n.occupy(p, n.faces[way.back.arc.Reverse()].wire)
		}
		if r.store == nil || !leg.storable {
			r = nil
		}
		trail = append(trail, visit{p.interest.Tag, r, way.back})
		r = way.next
	}
	n.trail = trail
	p.kind = dataPacket
	if p.returnsDirectly() {
		latency += n.walkDirectly(r.id, p)
	} else {
		latency += n.retrace(trail, p)
	}
	n.meter.events += int64(2*len(trail) + 1)
	n.meter.delivered(p, latency, n.Now()+latency)
	n.meter.completed(phase, outcomeOf(p))
	return nil
}

func (n *Network) retrace(trail []visit, p *packet) (latency sim.Time) {
	for i := len(trail) - 1; i >= 0; i-- {
		v := &trail[i]
		v.back.carry(p)
		latency += n.crossingTime(p, v.back)
		if v.router != nil {
			p.interest.Tag = v.tag
			n.offer(v.router, &p.interest, &p.data)
		}
	}
	return latency
}

// chooseWay is the way that a strategy or a plan sends an Interest.
func (n *Network) chooseWay(at topology.NodeID, p *packet, leg leg) (way, error) {
	if leg.next < 0 || p.steered || n.strategy.Choose == nil {
		return n.wayBy(leg.next), nil
	}
	hops := n.chooseHops(at, p)
	if len(hops) != 1 {
		return way{}, config.RootErrorf("forwarding", "this strategy takes %d next hops at once, and the instant engine follows one; use engine: packet", len(hops))
	}
	return n.wayBy(hops[0].Face), nil
}

// crossingTime is the time that an idle link takes.
func (n *Network) crossingTime(p *packet, f *face) sim.Time {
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
	f := &n.faces[out]
	f.carry(p)
	to := f.to
	if r := &n.routers[to]; to == p.course.Via && r.store != nil {
		n.offer(r, &p.interest, &p.data)
	}
	return to, n.crossingTime(p, f)
}
