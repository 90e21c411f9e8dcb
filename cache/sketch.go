package cache

import (
	"github.com/icnsim/icnsim/internal/draw"
	"github.com/icnsim/icnsim/workload"
)

const (
	sketchRows     = 4
	sketchMaxCount = 15
	// With 4 items to a block, there are 16 counters for each.
	sketchItemsPerBlock = 4
	// All counts are halved after this many requests for each item.
	sketchSamplePerItem = 10
)

// sketch estimates how often names were requested of late: a count-min sketch
// of 4-bit counters. All the counters of a name lie in one block.
type sketch struct {
	blocks   [][sketchRows]uint64 // a power of two of them
	items    int                  // the most that the store has held
	requests int                  // since the last halving, plus half of those before it
}

func newSketch() sketch { return sketch{blocks: make([][sketchRows]uint64, 4), items: 1} }

// fit sizes the sketch for a number of items. Doubling by copying keeps every estimate.
func (s *sketch) fit(items int) {
	s.items = max(s.items, items)
	if s.items > sketchItemsPerBlock*len(s.blocks) {
		s.blocks = append(s.blocks, s.blocks...)
	}
}

// locate returns a name's block, and 4 bits for each row that choose a counter there.
func (s *sketch) locate(name workload.Name) (block *[sketchRows]uint64, choices uint64) {
	hash := draw.Mix(uint64(name))
	return &s.blocks[int(hash>>16)&(len(s.blocks)-1)], hash
}

func (s *sketch) estimate(name workload.Name) uint64 {
	block, choices := s.locate(name)
	least := uint64(sketchMaxCount)
	for row := range block {
		least = min(least, block[row]>>(choices&15*4)&sketchMaxCount)
		choices >>= 4
	}
	return least
}

func (s *sketch) record(name workload.Name) {
	block, choices := s.locate(name)
	for row := range block {
		shift := choices & 15 * 4
		full := (block[row]>>shift&sketchMaxCount + 1) >> 4
		block[row] += (1 - full) << shift
		choices >>= 4
	}
	if s.requests++; s.requests >= sketchSamplePerItem*s.items {
		s.halve()
	}
}

func (s *sketch) halve() {
	const lowThreeBits = 0x7777777777777777
	for i := range s.blocks {
		for row, counters := range s.blocks[i] {
			s.blocks[i][row] = counters >> 1 & lowThreeBits
		}
	}
	s.requests /= 2
}
