package node

import (
	"github.com/icnsim/icnsim/sim"
	"github.com/icnsim/icnsim/workload"
)

// This file is the pipeline of router.go, less the stages that cannot occur in
// an ideal network: one where nothing is lost, late or forked, and so nothing
// is retransmitted, looped, refused or expired. Packets still cross each link
// as events, wait in PITs and fan out. A test holds the two pipelines equal.

func (n *Network) isIdeal() bool {
	c := &n.config
	return !c.Instant && !n.timing.timed && c.Chunk == 0 && c.Trace == nil && c.PIT.Aggregation != AsInNFD
}

// runIdeal reports true when no event is left before the limit, and false when a check is due.
func (n *Network) runIdeal(limit sim.Time) (done bool) {
	// Unlike a method value, a function literal can be inlined.
	n.meter.events += n.queue.Run(limit, n.nextCheck-n.meter.events, func(p *packet) sim.Time { return n.onIdealPacket(p) })
	return n.meter.events < n.nextCheck
}

func (n *Network) onIdealRequest(request *workload.Request, phase phase) {
	p := n.newPacket()
	n.fillInterest(p, request.Content.Chunk(0), request.Size, phase)
	p.issued, p.to, p.entry = request.At, &n.routers[request.Node], nil
	n.sendAfter(n.onIdealPacket(p), p)
}

func (n *Network) sendAfter(delay sim.Time, p *packet) {
	if delay != sim.Never {
		n.queue.Push(delay, &p.event)
	}
}

// onIdealPacket handles a packet at the router that it has reached. It returns
// the delay of the link that the packet takes next, or Never if it goes no further.
func (n *Network) onIdealPacket(p *packet) sim.Time {
	r := p.to
	if p.kind == dataPacket {
		entry := p.entry
		p.entry, p.interest.Tag = entry.below, entry.tag
		n.ideal.remove(entry)
		if r.store != nil {
			n.offer(r, &p.interest, &p.data)
		}
		if entry.waiting != nil {
			return n.fanOut(p, entry.waiting)
		}
		return n.passDown(p)
	}
	if r.store != nil && r.lookUp(p) {
		n.serveFromStore(r, p)
		return n.passDown(p)
	}
	way := n.bestWay(r, p.prefix)
	if way.next == nil {
		n.produce(p)
		return n.passDown(p)
	}
	if !n.ideal.addOrJoin(p, way.back) {
		return sim.Never
	}
	p.to = way.next
	return way.back.delay
}

// passDown sends Data to the entry below, or with none hands it to its consumer.
func (n *Network) passDown(p *packet) sim.Time {
	if p.entry == nil {
		n.deliverIdeal(p)
		return sim.Never
	}
	back := p.entry.back
	p.kind, p.to = dataPacket, back.router
	back.carry(p)
	return back.delay
}

func (n *Network) deliverIdeal(p *packet) {
	n.meter.delivered(p, n.Now()-p.issued, n.Now())
	n.meter.completed(p.phase, outcomeOf(p))
	n.discard(p)
}

// fanOut turns the waiting Interests, listed latest first, into copies of the
// Data, and sends all in order of arrival. The queue still holds p, so a twin goes in its place.
func (n *Network) fanOut(p, waiting *packet) sim.Time {
	first := n.clone(p)
	first.next = nil
	for waiting != nil {
		w := waiting
		waiting, w.next, first.next = w.next, first.next, w
		w.data, w.hops, w.outside, w.produced, w.waited = p.data, p.hops, p.outside, p.produced, true
	}
	for each := first; each != nil; {
		next := each.next
		n.sendAfter(n.passDown(each), each)
		each = next
	}
	n.discard(p)
	return sim.Never
}
