package node

import (
	"github.com/icnsim/icnsim/forwarding"
	"github.com/icnsim/icnsim/sim"
	"github.com/icnsim/icnsim/topology"
	"github.com/icnsim/icnsim/workload"
)

// transfer is a consumer's wait for one Data packet: a whole content, or a chunk.
type transfer struct {
	token forwarding.Scope // its index
	// nonce is that of its latest Interest; answers to any other are stale.
	nonce    forwarding.Nonce
	consumer topology.NodeID
	active   bool
	phase    phase
	steered  bool
	retries  int
	name     workload.Name
	size     workload.Size
	started  sim.Time
	timeout  sim.Time
	course   course
	fetch    *fetch // nil if the content travels whole
	next     *transfer
}

func (n *Network) onRequest(request *workload.Request, phase phase) {
	if n.config.Chunk > 0 {
		n.startFetch(request, phase)
		return
	}
	n.startTransfer(request.Node, request.Content.Chunk(0), request.Size, phase, nil)
}

func (n *Network) startTransfer(consumer topology.NodeID, name workload.Name, size workload.Size, phase phase, fetch *fetch) {
	if n.idle == nil {
		n.idle = &transfer{token: forwarding.Scope(len(n.transfers))}
		n.transfers = append(n.transfers, n.idle)
	}
	t := n.idle
	n.idle = t.next
	t.consumer, t.name, t.size, t.phase, t.fetch = consumer, name, size, phase, fetch
	t.active, t.retries, t.started = true, 0, n.Now()
	if !n.pathFixed {
		t.course, t.steered = n.steer(consumer, name, n.pathOf(t))
	}
	n.express(t)
}

// pathOf keeps all the chunks of a request to one pinned path.
func (n *Network) pathOf(t *transfer) *pinnedPath {
	if t.fetch != nil {
		return t.fetch.path
	}
	return n.pinned.choose(t.consumer, t.name.Content())
}

// express hands a transfer's Interest, with a new nonce, to the consumer's own forwarder.
func (n *Network) express(t *transfer) {
	n.nonce++
	t.nonce = n.nonce
	if n.timing.timed {
		n.armTimer(t)
	}
	p := n.newPacket()
	n.fillInterest(p, t.name, t.size, t.phase)
	p.scope, p.nonce, p.steered = t.token, t.nonce, t.steered
	if t.steered {
		p.course = t.course
	}
	n.trace(express, t.consumer, p)
	n.onInterest(t.consumer, p)
}

// fillInterest also readies the Data that the packet will turn into.
func (n *Network) fillInterest(p *packet, name workload.Name, size workload.Size, phase phase) {
	p.kind, p.phase, p.face, p.prefix = interestPacket, phase, forwarding.Local, n.fib.Match(name)
	p.waited, p.produced, p.reason, p.hops, p.outside = false, false, 0, 0, 0
	p.interest, p.data = forwarding.Interest{Name: name}, forwarding.Data{Name: name, Size: size}
}

// armTimer waits one timeout for the Data, or a whole lifetime if no try is left.
func (n *Network) armTimer(t *transfer) {
	t.timeout = n.estimators[t.consumer].timeout
	if t.retries == n.config.Consumer.Retransmissions {
		t.timeout = n.timing.lifetime
	}
	timer := n.newPacket()
	timer.kind, timer.scope, timer.nonce = timeout, t.token, t.nonce
	n.queue.Push(t.timeout, &timer.event)
}

// awaiting returns the transfer that a packet on the Local face is for, or nil if it has moved on.
func (n *Network) awaiting(p *packet) *transfer {
	if t := n.transfers[p.scope]; t.active && t.nonce == p.nonce {
		return t
	}
	return nil
}

func (n *Network) onDelivery(p *packet) {
	t := n.awaiting(p)
	if t == nil {
		n.discard(p)
		return
	}
	n.trace(deliver, t.consumer, p)
	latency := n.Now() - t.started
	// By Karn's rule a repeated Interest gives no sample. Nor does a hit in the consumer's own store.
	if n.timing.timed && t.retries == 0 && p.hops > 0 {
		n.estimators[t.consumer].observe(latency, &n.timing)
	}
	n.meter.delivered(p, latency, n.Now())
	result, fetch := outcomeOf(p), t.fetch
	n.discard(p)
	n.endTransfer(t)
	if fetch != nil {
		n.onChunk(fetch, result)
		return
	}
	n.meter.completed(t.phase, result)
}

// onRefusal retries at once after a loop. After any other Nack the network
// needs time to change, so the timer acts as a back-off.
func (n *Network) onRefusal(p *packet) {
	t, reason := n.awaiting(p), p.reason
	n.discard(p)
	if t == nil {
		return
	}
	n.meter.tally(t.phase).Nacks++
	if reason == forwarding.Duplicate || t.retries == n.config.Consumer.Retransmissions {
		n.retry(t)
	}
}

func (n *Network) onTimeout(p *packet) {
	t := n.awaiting(p)
	n.discard(p)
	if t == nil {
		return
	}
	n.estimators[t.consumer].backOff(t.timeout, &n.timing)
	if t.fetch != nil {
		t.fetch.onLoss(t.name.Chunk(), n.config.Consumer.Control)
	}
	n.retry(t)
}

func (n *Network) retry(t *transfer) {
	if t.retries < n.config.Consumer.Retransmissions && (t.fetch == nil || !t.fetch.failed) {
		t.retries++
		n.meter.tally(t.phase).Retransmissions++
		n.express(t)
		return
	}
	n.traceName(giveUp, n.Now(), t.consumer, t.name)
	n.endTransfer(t)
	if t.fetch != nil {
		n.onChunkLost(t.fetch)
		return
	}
	n.meter.tally(t.phase).Failed++
}

func (n *Network) endTransfer(t *transfer) { t.active, t.next, n.idle = false, n.idle, t }
