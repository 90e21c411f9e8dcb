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
	for ; n.meter.events < n.nextCheck; n.meter.events++ {
		p, ok := n.queue.Pop(limit)
		if !ok {
			return true
		}
		if p.kind == interestPacket {
			n.onIdealInterest(p.to, p)
		} else {
			n.onIdealData(p)
		}
	}
	return false
}

func (n *Network) onIdealRequest(request *workload.Request, phase phase) {
	p := n.newPacket()
	n.fillInterest(p, request.Content.Chunk(0), request.Size, phase)
	p.issued, p.entry = request.At, nil
	n.onIdealInterest(&n.routers[request.Node], p)
}

func (n *Network) onIdealInterest(r *router, p *packet) {
	if r.store != nil && n.lookUp(r, p) {
		n.serveFromStore(r, p)
		n.sendIdealData(p)
		return
	}
	way := n.bestWay(r, p.prefix)
	if way.next == nil {
		n.produce(p)
		n.sendIdealData(p)
		return
	}
	if n.ideal.addOrJoin(r, p, way.back) {
		p.to = way.next
		n.queue.Push(way.back.delay, p)
	}
}

func (n *Network) onIdealData(p *packet) {
	entry := p.entry
	r, waiting := entry.router, entry.waiting
	p.entry, p.interest.Tag = entry.below, entry.tag
	n.ideal.remove(entry)
	if r.store != nil {
		n.offer(r, &p.interest, &p.data)
	}
	if waiting != nil {
		n.fanOut(p, waiting)
		return
	}
	n.sendIdealData(p)
}

// fanOut turns the waiting Interests, listed latest first, into copies of the Data, and sends all in order of arrival.
func (n *Network) fanOut(p, waiting *packet) {
	p.next = nil
	for waiting != nil {
		w := waiting
		waiting, w.next, p.next = w.next, p.next, w
		w.data, w.hops, w.outside, w.produced, w.waited = p.data, p.hops, p.outside, p.produced, true
	}
	for p != nil {
		next := p.next
		n.sendIdealData(p)
		p = next
	}
}

// sendIdealData sends Data to the entry below, or with none hands it to its consumer.
func (n *Network) sendIdealData(p *packet) {
	if p.entry == nil {
		n.meter.delivered(p, n.Now()-p.issued, n.Now())
		n.meter.completed(p.phase, outcomeOf(p))
		n.discard(p)
		return
	}
	back := p.entry.back
	p.kind = dataPacket
	back.carry(p)
	n.queue.Push(back.delay, p)
}
