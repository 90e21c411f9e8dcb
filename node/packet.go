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
	kind  kind
	phase phase
	// waited marks Data that passed through an aggregated in-record.
	waited bool
	reason forwarding.Nack
	// face is the arc it is crossing; once it arrives, the face back, or Local.
	face forwarding.Face
	// scope is that of the PIT entry at the downstream end of the face. On the
	// Local face and in a timeout it is the transfer's token; in a failure or
	// a repair, the failure's index.
	scope  forwarding.Scope
	nonce  forwarding.Nonce
	prefix forwarding.Prefix
	// hops is how far Data has come. outside is the first link's part of that, if a producer sent it.
	hops, outside int32
	produced      bool
	steered       bool

	interest forwarding.Interest
	data     forwarding.Data

	// In an ideal network a packet is its request: it knows when that was issued,
	// the router it is bound for, and the PIT entry that it last left.
	issued sim.Time
	to     *router
	entry  *idealEntry

	course   course // if steered
	failures uint32 // of its link when it set out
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
		return &packet{}
	}
	n.spare = p.next
	return p
}

func (n *Network) clone(p *packet) *packet {
	twin := n.newPacket()
	*twin = *p
	return twin
}

func (n *Network) discard(p *packet) { p.next, n.spare = n.spare, p }
