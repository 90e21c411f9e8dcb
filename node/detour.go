package node

import (
	"github.com/icnsim/icnsim/forwarding"
	"github.com/icnsim/icnsim/topology"
	"github.com/icnsim/icnsim/workload"
)

// Each detour has two scopes, one for each leg: first come those by way of each
// node, then the pinned paths. Those with the top bit set belong to one request.
const privateScopes forwarding.Scope = 1 << 31

// steer chooses a request's course, and reports false if it just follows the FIB. path may be nil.
func (n *Network) steer(consumer topology.NodeID, name workload.Name, path *pinnedPath) (course, bool) {
	if path != nil {
		c := course{Detour: forwarding.Detour{Via: path.end}, path: path, scope: path.scope, consumer: consumer}
		if n.config.Unicast {
			c.scope = privateScopes | forwarding.Scope(n.nonce)<<1
		}
		return c, true
	}
	if n.strategy.Steer == nil {
		return course{}, false
	}
	detour := n.strategy.Steer(consumer, name)
	return course{Detour: detour, scope: 2 * forwarding.Scope(detour.Via+1), consumer: consumer}, true
}

// steeredLeg moves an Interest one node along its course.
func (n *Network) steeredLeg(at topology.NodeID, p *packet) leg {
	c := &p.course
	storable := c.Delivery == forwarding.Retrace || at == c.Via
	if !c.pastVia && at != c.Via && c.Via != topology.NoNode {
		if c.path != nil {
			c.step++
			return leg{next: c.path.arcs[c.step-1], scope: c.scope, storable: storable}
		}
		// If a failure has cut off the cache, the Interest goes on to a producer.
		if next := n.fib.Toward(at, c.Via); next != forwarding.NoFace {
			return leg{next: next, scope: c.scope, storable: storable}
		}
	}
	atCache := at == c.Via && !c.pastVia
	c.pastVia = true
	return leg{next: n.fib.Best(at, p.prefix), scope: c.scope + 1, atCache: atCache, storable: storable}
}

func (p *packet) returnsDirectly() bool { return p.steered && p.course.Delivery >= forwarding.Direct }

// isTunnelled reports whether an Interest passes without a PIT entry. It still has one at its consumer.
func (p *packet) isTunnelled() bool { return p.returnsDirectly() && p.face != forwarding.Local }

func (n *Network) tunnel(at topology.NodeID, p *packet, leg leg) {
	if leg.next == forwarding.NoFace {
		n.abandon(at, p)
		return
	}
	n.send(p, leg.next)
}

// abandon ends a packet that has no route, and no PIT entries to carry a Nack back.
func (n *Network) abandon(at topology.NodeID, p *packet) {
	p.reason = forwarding.NoRoute
	n.trace(abandon, at, p)
	n.discard(p)
}

func (n *Network) startDirect(at topology.NodeID, p *packet) {
	p.kind = directData
	p.course.copyOwed = p.owesCopy()
	n.routeDirect(at, p)
}

func (p *packet) owesCopy() bool {
	return p.produced && p.course.Delivery == forwarding.DirectAndVia && p.course.Via != topology.NoNode
}

func (n *Network) onDirectData(at topology.NodeID, p *packet) {
	if c := &p.course; at == c.Via {
		c.copyOwed = false
		// At the consumer, its own PIT entry makes the offer.
		if r := &n.routers[at]; r.store != nil && at != c.consumer {
			n.offer(r, &p.interest, &p.data)
		}
	}
	n.routeDirect(at, p)
}

// routeDirect sends Data towards its consumer, and forks where the way to the detour's cache differs.
func (n *Network) routeDirect(at topology.NodeID, p *packet) {
	c := &p.course
	if c.consumer == topology.NoNode {
		n.sendCopy(at, p)
		return
	}
	next := n.fib.Toward(at, c.consumer)
	if c.copyOwed && n.fib.Toward(at, c.Via) != next {
		twin := n.clone(p)
		twin.course.consumer, c.copyOwed = topology.NoNode, false
		n.sendCopy(at, twin)
	}
	switch next {
	case forwarding.Local:
		p.kind = dataPacket
		n.onData(at, p)
	case forwarding.NoFace:
		n.abandon(at, p)
	default:
		n.sendData(p, next)
	}
}

func (n *Network) sendCopy(at topology.NodeID, p *packet) {
	switch next := n.fib.Toward(at, p.course.Via); next {
	case forwarding.Local:
		n.discard(p)
	case forwarding.NoFace:
		n.abandon(at, p)
	default:
		n.sendData(p, next)
	}
}
