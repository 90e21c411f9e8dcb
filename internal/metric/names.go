package metric

// The metrics of a simulated run, over the requests issued after the warm-up.
var (
	Requests        = Define(Info{"requests", "Requests", "", Neither, "hits + misses + failed"})
	Hits            = Define(Info{"hits", "Hits", "", Higher, "requests served wholly by caches"})
	Misses          = Define(Info{"misses", "Misses", "", Lower, "requests served, in whole or part, by a producer"})
	Failed          = Define(Info{"failed", "Failed requests", "", Lower, "requests given up"})
	HitRatio        = Define(Info{"hit_ratio", "Hit ratio", "", Higher, "hits / requests"})
	ByteHitRatio    = Define(Info{"byte_hit_ratio", "Byte hit ratio", "", Higher, "the share of the delivered volume that came from caches"})
	Aggregated      = Define(Info{"aggregated", "Aggregated requests", "", Neither, "served requests that waited on another's PIT entry"})
	Retransmissions = Define(Info{"retransmissions", "Retransmissions", "", Lower, "Interests that consumers repeated"})
	Drops           = Define(Info{"drops", "Dropped packets", "", Lower, "packets lost to full queues, random loss and failures"})
	Nacks           = Define(Info{"nacks", "Nacks", "", Lower, "Nacks that reached consumers"})
	ProducerLoad    = Define(Info{"producer_interests", "Interests at producers", "", Lower, "Interests that producers answered"})
	MeanHops        = Define(Info{"mean_hops", "Mean distance", "hops", Lower, "one way, from the serving node to the consumer"})
	LatencyMean     = Define(Info{"latency_mean", "Mean latency", "s", Lower, "from the first Interest for a content or chunk to its Data"})
	LatencyP50      = Define(Info{"latency_p50", "Median latency", "s", Lower, "an observed latency within 0.4% of the median"})
	LatencyP99      = Define(Info{"latency_p99", "99th percentile of latency", "s", Lower, "an observed latency within 0.4% of the 99th percentile"})
	CompletionMean  = Define(Info{"completion_mean", "Mean completion time", "s", Lower, "from a request to the last chunk of its content"})
	CompletionP99   = Define(Info{"completion_p99", "99th percentile of completion time", "s", Lower, "likewise, within 0.4%"})
	VolumeInternal  = Define(Info{"volume_internal", "Internal volume", "units", Higher, "delivered from caches"})
	VolumeExternal  = Define(Info{"volume_external", "External volume", "units", Lower, "delivered from producers"})
	VolumeRatio     = Define(Info{"volume_ratio", "External / internal volume", "", Lower, "volume_external / volume_internal"})
	CostInternal    = Define(Info{"cost_internal", "Internal cost", "unit hops", Neither, "cost.internal × size × hops, over deliveries from caches"})
	CostExternal    = Define(Info{"cost_external", "External cost", "unit hops", Lower, "size × (cost.external × the hops of the producer's link + cost.internal × the other hops), over deliveries from producers"})
	CostTotal       = Define(Info{"cost_total", "Logistic cost", "unit hops", Lower, "cost_internal + cost_external"})
	CostRatio       = Define(Info{"cost_ratio", "External / internal cost", "", Lower, "cost_external / cost_internal"})
	EnergyCaching   = Define(Info{"energy_caching", "Caching energy", "J", Lower, "energy.caching × stored bits × seconds"})
	EnergyTransport = Define(Info{"energy_transport", "Transport energy", "J", Lower, "energy.transport × content bits × hops really carried"})
	EnergyTotal     = Define(Info{"energy_total", "Energy", "J", Lower, "energy_caching + energy_transport"})
	StorageUsed     = Define(Info{"storage_used", "Storage used", "units", Neither, "what all stores hold at the end, or under a plan"})
	Goodput         = Define(Info{"goodput", "Goodput", "bit/s", Higher, "content bits delivered a second, from the first measured request to the last delivery"})
	UtilisationMean = Define(Info{"link_utilisation_mean", "Mean link utilisation", "", Neither, "the share of time spent sending in the busier direction, over links of limited bandwidth"})
	UtilisationMax  = Define(Info{"link_utilisation_max", "Highest link utilisation", "", Neither, "likewise, on the busiest link"})
	Duration        = Define(Info{"duration", "Measured time", "s", Neither, "from the first measured request to the last"})
	Warmup          = Define(Info{"warmup", "Warm-up", "requests", Neither, "requests simulated before measurement"})
)

// The metrics that all plans share.
var (
	Objective = Define(Info{"objective", "Objective", "", Lower, "a plan's cost in its model: size × hops × weight, or joules"})
	Bound     = Define(Info{"bound", "Lower bound", "", Neither, "no plan has a lower objective"})
	Gap       = Define(Info{"gap", "Gap to the bound", "", Lower, "(objective − bound) / bound"})
)

// Seconds is a run's wall time. Tables may show it, but it stands under timing, never among the metrics.
var Seconds = Define(Info{"seconds", "Wall time", "s", Lower, "timing.seconds, for use in report.metrics"})
