package node

import (
	"math"

	"github.com/icnsim/icnsim/forwarding"
	"github.com/icnsim/icnsim/internal/draw"
	"github.com/icnsim/icnsim/sim"
	"github.com/icnsim/icnsim/topology"
)

// face is one direction of a link.
type face struct {
	to     topology.NodeID
	hops   int32
	router *router // the one at to
	salt   uint64  // spreads names over an ideal network's PIT
	delay  sim.Time
	volume byPhase[int64]
	// wire is nil on a link that only delays, and is not traced.
	wire *wire
}

// wire is the state of a face that can queue, lose or fail.
type wire struct {
	bandwidth topology.BitRate
	queue     int
	loss      float64
	// departures holds the packets yet to be sent in full, from index first.
	departures []departure
	first      int
	busy       byPhase[sim.Time]
	drops      byPhase[int64]
	// outages counts the failures in force, and failures all there have been.
	outages  int
	failures uint32
}

// departure is a packet's turn on a wire, and the Data volume counted for it.
type departure struct {
	starts, ends sim.Time
	volume       uint32
	phase        phase
}

func (n *Network) buildFaces() {
	g := n.config.Graph
	watched := n.config.Trace != nil || len(n.config.Failures) > 0
	n.faces = make([]face, 2*len(g.Links))
	for arc := range topology.Arc(len(n.faces)) {
		link := g.Links[arc.Link()]
		n.faces[arc] = face{to: g.Head(arc), router: &n.routers[g.Head(arc)], salt: draw.Mix(uint64(arc)), hops: int32(link.Hops), delay: link.Delay}
		if link.Bandwidth > 0 || link.Loss > 0 || watched {
			n.faces[arc].wire = &wire{bandwidth: link.Bandwidth, queue: link.Queue, loss: link.Loss}
		}
	}
}

// carry counts Data as it sets out over a link.
func (f *face) carry(p *packet) {
	f.volume[p.phase.index()] += int64(p.data.Size)
	if p.hops == 0 {
		p.outside = f.hops
	}
	p.hops += f.hops
}

func (n *Network) send(p *packet, out forwarding.Face) {
	f := &n.faces[out]
	p.face = out
	if f.wire != nil {
		n.transmit(p, f)
		return
	}
	n.queue.Push(f.delay, &p.event)
}

// transmit puts a packet through a drop-tail queue. Service is first come,
// first served, so its arrival is known at once and takes a single event.
func (n *Network) transmit(p *packet, f *face) {
	w, now, from := f.wire, n.Now(), n.faces[p.face.Reverse()].to
	n.trace(send, from, p)
	if w.outages > 0 || w.isFull(now) {
		f.volume[p.phase.index()] -= int64(p.volume()) // it never sets out
		n.drop(from, p, w)
		return
	}
	sent := now
	if w.bandwidth > 0 {
		starts := w.idleFrom(now)
		sent = min(starts+n.occupy(p, w), endOfTime+1)
		w.departures = append(w.departures, departure{starts, sent, p.volume(), p.phase})
	}
	if w.loss > 0 && n.losses.Float64() < w.loss {
		n.drop(from, p, w)
		return
	}
	p.failures = w.failures
	n.queue.Push(sent-now+f.delay, &p.event)
}

// survived reports whether a packet got across, and drops it if its link failed meanwhile.
func (n *Network) survived(p *packet, f *face) bool {
	if p.failures != f.wire.failures {
		n.drop(n.faces[p.face.Reverse()].to, p, f.wire)
		return false
	}
	return true
}

func (n *Network) drop(from topology.NodeID, p *packet, w *wire) {
	n.trace(drop, from, p)
	w.drops[p.phase.index()]++
	n.meter.tally(p.phase).Drops++
	n.discard(p)
}

func (p *packet) isData() bool { return p.kind == dataPacket || p.kind == directData }

func (p *packet) volume() uint32 {
	if p.isData() {
		return uint32(p.data.Size)
	}
	return 0
}

func (n *Network) bits(p *packet) float64 {
	if p.isData() {
		return 8 * float64(p.data.Size) * float64(n.config.Unit)
	}
	return 8 * float64(n.config.Consumer.InterestSize)
}

// occupy returns the time it takes to send a packet, and counts the wire as busy for it.
func (n *Network) occupy(p *packet, w *wire) sim.Time {
	duration := w.sendingTime(n.bits(p))
	w.busy[p.phase.index()] += duration
	return duration
}

// sendingTime rounds up, so that a link never beats its bandwidth.
func (w *wire) sendingTime(bits float64) sim.Time {
	if w == nil || w.bandwidth == 0 {
		return 0
	}
	return sim.Time(min(math.Ceil(bits*float64(sim.Second)/float64(w.bandwidth)), float64(sim.MaxTime)))
}

// isFull forgets the packets that have left. One being sent does not count as waiting.
func (w *wire) isFull(now sim.Time) bool {
	for w.first < len(w.departures) && w.departures[w.first].ends <= now {
		w.first++
	}
	if 2*w.first >= len(w.departures) {
		w.departures, w.first = append(w.departures[:0], w.departures[w.first:]...), 0
	}
	return w.queue > 0 && len(w.departures)-w.first > w.queue
}

func (w *wire) idleFrom(now sim.Time) sim.Time {
	if len(w.departures) == 0 {
		return now
	}
	return max(now, w.departures[len(w.departures)-1].ends)
}
