package metric

// The yardsticks follow from a workload's law and the capacities, whatever the policy.
var (
	CheHitRatio    = Define(Info{"che_hit_ratio", "Che's LRU hit ratio", "", Neither, "Che's approximation for LRU, when all requests pass the only cache"})
	StaticHitRatio = Define(Info{"static_hit_ratio", "Best static hit ratio", "", Neither, "the most that a fixed on-path placement can expect; exact for equal sizes, else a bound that may split contents"})
)
