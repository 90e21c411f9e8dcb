// Package forwarding decides where packets go: it holds the Interest, the Data
// and the Nack, the PIT, the FIB and the strategies.
package forwarding

import "github.com/icnsim/icnsim/workload"

// Tag is the room that a packet has for the caching policy. It starts as zero,
// and only the policy reads or writes it.
type Tag struct {
	Count int64
	Value float64
}

// Interest asks for one name.
type Interest struct {
	Name workload.Name
	Tag  Tag
}

// Data answers an [Interest].
type Data struct {
	Name workload.Name
	Size workload.Size
	Tag  Tag
}
