package node

import (
	"github.com/icnsim/icnsim/cache"
	"github.com/icnsim/icnsim/forwarding"
)

// This file is where both engines meet the stores and the decision modules.

// lookUp shows an Interest to a router's module, and reports whether its store can serve it.
func (r *router) lookUp(p *packet) bool {
	if r.onInterest != nil && !r.onInterest.OnInterest(r.view, &p.interest) {
		return false
	}
	r.lookups[p.phase.index()]++
	return r.store.Lookup(p.interest.Name)
}

// serves is lookUp for an Interest that may be on a detour. Where every router on
// the way may store, each module must see it pass, and the detour alone says where to look.
func (r *router) serves(p *packet, leg leg) bool {
	if r.store == nil {
		return false
	}
	if !p.steered || p.course.Delivery != forwarding.Retrace {
		return leg.atCache && r.lookUp(p)
	}
	if r.onInterest != nil {
		r.onInterest.OnInterest(r.view, &p.interest)
	}
	if !leg.atCache {
		return false
	}
	r.lookups[p.phase.index()]++
	return r.store.Lookup(p.interest.Name)
}

func (n *Network) serveFromStore(r *router, p *packet) {
	r.hits[p.phase.index()]++
	if r.onServe != nil {
		r.onServe.OnServe(r.view, &p.interest, &p.data)
	}
	n.noteStored(r)
}

func (n *Network) produce(p *packet) {
	p.produced = true
	n.meter.tally(p.phase).ProducerInterests++
	if n.producerHook != nil {
		n.producerHook.OnServe(nil, &p.interest, &p.data)
	}
}

// offer asks a router's module whether to store Data.
func (n *Network) offer(r *router, interest *forwarding.Interest, data *forwarding.Data) {
	if r.admitsAll || r.module.Admit(r.view, interest, data) {
		r.store.Insert(cache.Item{Name: data.Name, Size: data.Size})
	}
	n.noteStored(r)
}

// noteStored follows each hit and each offer. What a miss has expired is noted when its Data comes.
func (n *Network) noteStored(r *router) {
	used := int64(r.store.Used())
	n.meter.changeStored(n.Now(), used-r.held)
	r.held = used
}
