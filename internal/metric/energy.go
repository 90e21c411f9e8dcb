package metric

// The metrics of a plan in the energy model.
var (
	EnergyGain     = Define(Info{"energy_gain", "Energy gain", "", Higher, "the energy with no caching / energy_total"})
	CachingShare   = Define(Info{"energy_caching_share", "Caching share of energy", "", Neither, "energy_caching / energy_total"})
	TransportShare = Define(Info{"energy_transport_share", "Transport share of energy", "", Neither, "energy_transport / energy_total"})
	StorageLoad    = Define(Info{"storage_load", "Storage load", "", Neither, "storage_used / the capacity of all routers"})
	LinkLoadMean   = Define(Info{"link_load_mean", "Mean link load", "", Neither, "the bandwidth that a plan's flows take in both directions / the link's, over links of limited bandwidth"})
	LinkLoadMax    = Define(Info{"link_load_max", "Highest link load", "", Neither, "likewise, on the fullest link; above 1 if flows overflow"})
	Overflow       = Define(Info{"overflow", "Overflow", "flows", Lower, "planned flows that cross a link with no room left for them"})
)
