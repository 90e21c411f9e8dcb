package experiments

import (
	"github.com/icnsim/icnsim/cache"
	"github.com/icnsim/icnsim/internal/metric"
	"github.com/icnsim/icnsim/node"
	"github.com/icnsim/icnsim/sim"
	"github.com/icnsim/icnsim/workload"
)

// drawing returns the network with no traffic on it.
func (in *instance) drawing() Topology {
	t := Topology{make([]Node, len(in.graph.Nodes)), make([]Link, len(in.graph.Links))}
	for id, n := range in.graph.Nodes {
		t.Nodes[id] = Node{Name: n.Name, Role: n.Role}
		if n.Position != nil {
			t.Nodes[id].Position = []float64{n.Position.X, n.Position.Y}
		}
	}
	for _, s := range in.sites {
		t.Nodes[s.node].Level, t.Nodes[s.node].Capacity = max(in.levels[s.node], 0), int64(s.capacity)
	}
	for i, link := range in.graph.Links {
		t.Links[i] = Link{A: link.A, B: link.B}
	}
	return t
}

func ratio(part, whole int64) float64 { return float64(part) / float64(max(whole, 1)) }

func (in *instance) addDetails(n *network, run *node.Result, result *Result) {
	result.Topology = in.drawing()
	var stores [][]*cache.Store // by level, from 1
	for _, router := range n.routers {
		entry, use := &result.Nodes[router.ID], run.Routers[router.ID]
		entry.Capacity, entry.Used = int64(router.Store.Capacity()), int64(router.Store.Used())
		entry.Lookups, entry.Hits, entry.HitRatio = use.Lookups, use.Hits, ratio(use.Hits, use.Lookups)
		if entry.Level == 0 || entry.Capacity == 0 {
			continue
		}
		for len(stores) < entry.Level {
			stores, result.Levels = append(stores, nil), append(result.Levels, Level{Level: len(stores) + 1})
		}
		level := &result.Levels[entry.Level-1]
		level.Lookups, level.Hits = level.Lookups+use.Lookups, level.Hits+use.Hits
		stores[entry.Level-1] = append(stores[entry.Level-1], router.Store)
	}
	for i := range result.Levels {
		result.Levels[i].describe(stores[i], in.load.Law)
	}
	for i := range result.Links {
		link, there, back := &result.Links[i], run.Arcs[2*i], run.Arcs[2*i+1]
		link.Volume, link.Drops, link.Utilisation = there.Volume+back.Volume, there.Drops+back.Drops, utilisation(run, i)
	}
	for _, bin := range run.Measured.Latencies {
		result.Latencies = append(result.Latencies, LatencyBin{bin.Time.Seconds(), bin.Count})
	}
	for i := 1; i < len(run.Series); i++ {
		result.Series = append(result.Series, in.span(run.Series[i-1], run.Series[i]))
	}
}

// mostRated bounds the items of a level whose popularity is looked up. Beyond it they are sampled evenly.
const mostRated = 1 << 16

func (l *Level) describe(stores []*cache.Store, law workload.Law) {
	var used int64
	for _, store := range stores {
		l.Items, used = l.Items+store.Len(), used+int64(store.Used())
	}
	l.Caches, l.HitRatio, l.MeanSize = len(stores), ratio(l.Hits, l.Lookups), ratio(used, int64(l.Items))
	if law == nil || l.Items == 0 {
		return
	}
	stride, seen, rated := (l.Items-1)/mostRated+1, 0, 0.0
	for _, store := range stores {
		for item := range store.All() {
			if seen++; seen%stride == 0 {
				popularity := law.Popularity(item.Name.Content())
				l.MeanPopularity, l.MeanPV, rated = l.MeanPopularity+popularity, l.MeanPV+popularity*float64(item.Size), rated+1
			}
		}
	}
	l.MeanPopularity, l.MeanPV = l.MeanPopularity/rated, l.MeanPV/rated
}

func (in *instance) span(from, to node.Sample) Span {
	hits, misses, failed := float64(to.Hits-from.Hits), float64(to.Misses-from.Misses), float64(to.Failed-from.Failed)
	volume := to.VolumeInternal + to.VolumeExternal - from.VolumeInternal - from.VolumeExternal
	m := Metrics{
		metric.Failed:          failed,
		metric.Drops:           float64(to.Drops - from.Drops),
		metric.Retransmissions: float64(to.Retransmissions - from.Retransmissions),
		metric.StorageUsed:     float64(to.Stored),
	}
	m.Set(metric.HitRatio, hits/(hits+misses+failed))
	m.Set(metric.MeanHops, (to.Hops-from.Hops)/(hits+misses))
	m.Set(metric.LatencyMean, (to.Latency-from.Latency)/float64(to.Deliveries-from.Deliveries)/float64(sim.Second))
	m.Set(metric.Goodput, 8*float64(in.unit)*volume/(to.At-from.At).Seconds())
	return Span{to.At.Seconds(), to.Issued, to.Pending, m}
}
