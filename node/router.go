package node

import (
	"slices"

	"github.com/icnsim/icnsim/forwarding"
	"github.com/icnsim/icnsim/topology"
)

// This file is the forwarding pipeline, with one function for each stage.

// leg is what an Interest does at one node.
type leg struct {
	// next is the default face upstream: Local at a producer, or NoFace.
	next  forwarding.Face
	scope forwarding.Scope
	// atCache lets the Interest look in the store, and storable lets its Data stay there.
	atCache, storable bool
}

func (n *Network) legAt(at topology.NodeID, p *packet) leg {
	if p.steered {
		return n.steeredLeg(at, p)
	}
	return leg{next: n.fib.Best(at, p.prefix), atCache: true, storable: true}
}

func (n *Network) onInterest(at topology.NodeID, p *packet) {
	leg := n.legAt(at, p)
	key := forwarding.Key{Name: p.interest.Name, Node: at, Scope: leg.scope}
	entry := n.pit.Find(key)
	r := &n.routers[at]
	switch {
	case entry != nil && entry.HasNonce(p.nonce):
		n.sendNack(at, p, forwarding.Duplicate)
	case r.serves(p, leg):
		n.serveFromStore(r, p)
		n.onServed(at, p, hit)
	case leg.next == forwarding.Local:
		n.produce(p)
		n.onServed(at, p, produce)
	case p.isTunnelled():
		n.tunnel(at, p, leg)
	case entry != nil:
		n.onPending(at, p, leg, entry)
	case n.config.PIT.Limit > 0 && n.pit.Held(at) >= n.config.PIT.Limit && r.isRouter:
		n.sendNack(at, p, forwarding.Congestion)
	default:
		entry = n.pit.Add(key, n.inRecord(p))
		entry.Interest, entry.Storable = p.interest, leg.storable
		if !n.forward(at, p, leg, entry) {
			n.pit.Recycle(n.pit.Take(key))
			n.sendNack(at, p, forwarding.NoRoute)
		}
	}
}

func (n *Network) inRecord(p *packet) forwarding.InRecord {
	return forwarding.InRecord{Expiry: n.Now() + n.timing.lifetime, Face: p.face, Scope: p.scope, Nonce: p.nonce, Measured: bool(p.phase)}
}

// onPending aggregates an Interest, or forwards it once more.
func (n *Network) onPending(at topology.NodeID, p *packet, leg leg, entry *forwarding.Entry) {
	// Those that only wait would keep an entry alive for ever after its Interest was lost.
	forsaken := entry.In[0].Expiry <= n.Now()
	record, retransmitted := n.pit.Join(entry, n.inRecord(p))
	if (retransmitted || forsaken || n.config.PIT.Aggregation == AsInNFD) && entry.MayForwardAgain(n.Now()) {
		if !n.forward(at, p, leg, entry) {
			n.sendNack(at, p, forwarding.NoRoute)
		}
		return
	}
	if retransmitted {
		n.trace(suppress, at, p)
	} else {
		record.Waited = true
		n.trace(aggregate, at, p)
	}
	n.discard(p)
}

// forward sends an Interest upstream, but never back where it came from. It reports whether it could.
func (n *Network) forward(at topology.NodeID, p *packet, leg leg, entry *forwarding.Entry) bool {
	if n.strategy.Choose != nil && !p.steered {
		return n.forwardByStrategy(at, p, entry)
	}
	if leg.next == forwarding.NoFace || leg.next == p.face && leg.scope == p.scope {
		return false
	}
	p.scope = leg.scope
	entry.Sent(leg.next, p.nonce, n.Now())
	n.send(p, leg.next)
	return true
}

func (n *Network) forwardByStrategy(at topology.NodeID, p *packet, entry *forwarding.Entry) bool {
	hops := n.chooseHops(at, p)
	for _, hop := range hops {
		out := n.clone(p)
		out.scope = 0
		entry.Sent(hop.Face, p.nonce, n.Now())
		n.send(out, hop.Face)
	}
	if len(hops) > 0 {
		n.discard(p)
	}
	return len(hops) > 0
}

func (n *Network) chooseHops(at topology.NodeID, p *packet) []forwarding.NextHop {
	n.nextHops = n.fib.NextHops(n.nextHops[:0], at, p.prefix)
	hops := slices.DeleteFunc(n.nextHops, func(hop forwarding.NextHop) bool { return hop.Face == p.face })
	if len(hops) == 0 {
		return nil
	}
	return n.strategy.Choose(at, &p.interest, hops)
}

// onServed sends new Data back the way its Interest came.
func (n *Network) onServed(at topology.NodeID, p *packet, how Action) {
	n.trace(how, at, p)
	if p.isTunnelled() {
		n.startDirect(at, p)
		return
	}
	p.kind = dataPacket
	n.sendData(p, p.face)
}

func (n *Network) onData(at topology.NodeID, p *packet) {
	entry := n.pit.Take(forwarding.Key{Name: p.data.Name, Node: at, Scope: p.scope})
	if entry == nil {
		n.trace(unsolicited, at, p)
		n.discard(p)
		return
	}
	if r := &n.routers[at]; r.store != nil && entry.Storable {
		n.offer(r, &entry.Interest, &p.data)
	}
	last := len(entry.In) - 1
	for i := range last {
		n.satisfy(n.clone(p), &entry.In[i])
	}
	n.satisfy(p, &entry.In[last])
	n.pit.Recycle(entry)
}

func (n *Network) satisfy(p *packet, record *forwarding.InRecord) {
	if record.Expiry <= n.Now() {
		n.discard(p)
		return
	}
	p.answer(record)
	p.waited = p.waited || record.Waited
	n.sendData(p, record.Face)
}

func (p *packet) answer(record *forwarding.InRecord) {
	p.scope, p.nonce, p.phase = record.Scope, record.Nonce, phase(record.Measured)
}

func (n *Network) sendData(p *packet, face forwarding.Face) {
	if face == forwarding.Local {
		n.onDelivery(p)
		return
	}
	n.faces[face].carry(p)
	n.send(p, face)
}

// onNack passes a Nack downstream once every upstream has sent one.
func (n *Network) onNack(at topology.NodeID, p *packet) {
	key := forwarding.Key{Name: p.interest.Name, Node: at, Scope: p.scope}
	if entry := n.pit.Find(key); entry != nil {
		if reason := entry.Nacked(p.face, p.nonce, p.reason); reason != 0 {
			n.pit.Take(key)
			n.nackDownstreams(at, p, entry, reason)
			n.pit.Recycle(entry)
		}
	}
	n.discard(p)
}

func (n *Network) nackDownstreams(at topology.NodeID, p *packet, entry *forwarding.Entry, reason forwarding.Nack) {
	for i := range entry.In {
		if record := &entry.In[i]; record.Expiry > n.Now() {
			nack := n.clone(p)
			nack.answer(record)
			nack.face = record.Face
			n.sendNack(at, nack, reason)
		}
	}
}

// sendNack returns a packet on the face that its Interest came by.
func (n *Network) sendNack(at topology.NodeID, p *packet, reason forwarding.Nack) {
	p.kind, p.reason = nackPacket, reason
	if p.face == forwarding.Local {
		n.trace(deliver, at, p)
		n.onRefusal(p)
		return
	}
	n.send(p, p.face)
}
