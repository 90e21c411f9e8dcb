package node

import (
	"github.com/icnsim/icnsim/forwarding"
	"github.com/icnsim/icnsim/sim"
	"github.com/icnsim/icnsim/topology"
)

type kind uint8

const (
	interestPacket kind = iota
	dataPacket
	nackPacket
	directData // Data that is routed to its consumer, not led by PITs
	timeout
	failure
	repair
	reroute
)

// packet is an event in the queue. An Interest turns into its Data or Nack in
// place, and only a fork makes a copy.
type packet struct {
	// The fields that every hop reads come first, to share cache lines.
	event sim.Event[*packet] // whose Value is the packet itself
	kind  kind
	phase phase
	// waited marks Data that passed through an aggregated in-record, and produced Data from a producer.
	waited, produced bool
	prefix           forwarding.Prefix
	// hops is how far Data has come. outside is the first link's part of that.
	hops, outside int32
	// In an ideal network a packet is its request. It knows the router that it
	// is bound for, the PIT entry that it last left, and when it was issued.
	to     *router
	entry  *idealEntry
	issued sim.Time

	interest forwarding.Interest
	data     forwarding.Data

	// face is the arc it is crossing; once it arrives, the face back, or Local.
	face forwarding.Face
	// scope is that of the PIT entry at the downstream end of the face. On the
	// Local face and in a timeout it is the transfer's token; in a failure or
	// a repair, the failure's index.
	scope    forwarding.Scope
	nonce    forwarding.Nonce
	failures uint32 // of its link when it set out
	reason   forwarding.Nack
	steered  bool
	course   course // if steered
	next     *packet
}

// course is the state of an Interest that does not simply follow the FIB.
type course struct {
	forwarding.Detour
	path     *pinnedPath // nil if routed to Via
	step     int32
	pastVia  bool
	scope    forwarding.Scope // of the first leg; the second has the next
	consumer topology.NodeID
	// copyOwed marks direct Data that must also reach Via.
	copyOwed bool
}

func (n *Network) newPacket() *packet {
	p := n.spare
	if p == nil {
		p = &packet{}
		p.event.Value = p
	}
	n.spare = p.next
	return p
}

func (n *Network) clone(p *packet) *packet {
	twin := n.newPacket()
	*twin = *p
	twin.event.Value = twin
	return twin
}

func (n *Network) discard(p *packet) { p.next, n.spare = n.spare, p }
