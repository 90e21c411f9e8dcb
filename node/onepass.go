package node

import (
	"slices"

	"github.com/icnsim/icnsim/cache"
	"github.com/icnsim/icnsim/sim"
	"github.com/icnsim/icnsim/workload"
)

// needsOnePass reports whether the instant engine can do without the way back:
// where every cache that misses will store, it may as well store at once.
func (n *Network) needsOnePass() bool {
	decides := func(r router) bool {
		return r.store != nil && (!r.admitsAll || r.onInterest != nil || r.onServe != nil)
	}
	return n.config.Instant && n.pathFixed && !slices.ContainsFunc(n.routers, decides) &&
		!slices.ContainsFunc(n.faces, func(f face) bool { return f.wire != nil }) &&
		n.slowestRoundTrip(n.idleRoundTrip) < longestWait // only walk guards against overflow
}

// walkOnce is walk in a single pass. A test holds the two equal.
func (n *Network) walkOnce(request *workload.Request, phase phase) {
	item, i := cache.Item{Name: request.Content.Chunk(0), Size: request.Size}, phase.index()
	p := &n.walker
	p.prefix, p.phase, p.data.Size, p.hops, p.produced = n.fib.Match(item.Name), phase, item.Size, 0, false
	var delay sim.Time
	var growth int64
	links := 0
	for r := &n.routers[request.Node]; ; links++ {
		if store := r.store; store != nil {
			r.lookups[i]++
			found := store.Lookup(item.Name)
			if !found {
				store.Insert(item)
			}
			growth += int64(store.Used()) - r.held
			if r.held = int64(store.Used()); found {
				r.hits[i]++
				break
			}
		}
		way := n.bestWay(r, p.prefix)
		if way.next == nil {
			n.produce(p)
			break
		}
		way.back.volume[i] += int64(item.Size)
		p.hops, p.outside = p.hops+way.back.hops, way.back.hops
		delay, r = delay+way.back.delay, way.next
	}
	if links == 0 {
		p.outside = 0
	}
	n.meter.changeStored(n.Now(), growth)
	n.endWalk(p, links, 2*delay)
}
