package node

import (
	"slices"

	"github.com/icnsim/icnsim/forwarding"
	"github.com/icnsim/icnsim/sim"
	"github.com/icnsim/icnsim/topology"
)

func (n *Network) scheduleFailures() {
	for i, f := range n.config.Failures {
		n.schedule(f.At, failure, i)
		if f.Repair != sim.Never {
			n.schedule(f.Repair, repair, i)
		}
	}
}

func (n *Network) schedule(delay sim.Time, what kind, index int) {
	p := n.newPacket()
	p.kind, p.scope = what, forwarding.Scope(index)
	n.queue.Push(delay, &p.event)
}

// onOutage starts or ends a failure. Routes follow later, and until then packets run into it.
func (n *Network) onOutage(p *packet) {
	f, failing := n.config.Failures[p.scope], p.kind == failure
	n.discard(p)
	if n.meter.isOver() {
		return // or the results would describe stores that were emptied after the run
	}
	arcs := []topology.Arc{topology.Arc(2 * f.Link)}
	if f.Node != topology.NoNode {
		arcs = n.config.Graph.Arcs(f.Node)
		if failing {
			n.crash(f.Node)
		}
	}
	for _, arc := range arcs {
		n.faces[arc].setFailing(failing, n.Now())
		n.faces[arc.Reverse()].setFailing(failing, n.Now())
	}
	// Routing learns the state of this moment, whatever happens during its delay.
	down := make([]bool, len(n.config.Graph.Links))
	for link := range down {
		down[link] = n.faces[2*link].wire.outages > 0
	}
	n.unrouted = append(n.unrouted, down)
	n.schedule(n.config.Reroute, reroute, 0)
}

func (f *face) setFailing(failing bool, now sim.Time) {
	w := f.wire
	if !failing {
		w.outages--
		return
	}
	w.outages++
	w.failures++
	// Packets are counted as they join the queue, so take back what will now never be sent.
	for _, d := range w.departures[w.first:] {
		w.busy[d.phase.index()] -= max(d.ends-max(d.starts, now), 0)
		if d.starts > now {
			f.volume[d.phase.index()] -= int64(d.volume)
		}
	}
	w.departures, w.first = w.departures[:0], 0
}

func (n *Network) crash(node topology.NodeID) {
	n.pit.Clear(node)
	if r := &n.routers[node]; r.store != nil {
		for _, item := range slices.Collect(r.store.All()) {
			r.store.Remove(item.Name)
		}
		n.noteStored(r)
	}
}

func (n *Network) onReroute(p *packet) {
	n.discard(p)
	down := n.unrouted[0]
	n.unrouted = n.unrouted[1:]
	if !n.interrupted() {
		n.fib.Recompute(func(link int) bool { return !down[link] })
	}
}
