package sim

import (
	"crypto/sha256"
	"encoding/binary"
	"math/rand/v2"
)

// Streams is a seed from which independent random streams are drawn by name.
// Since each part of a simulation has its own stream, a change in one part
// leaves the draws of all the others as they were.
type Streams uint64

// Source returns the named stream from its start, for loops that need raw bits fast.
func (s Streams) Source(name string) *rand.PCG {
	sum := sha256.Sum256(append(binary.LittleEndian.AppendUint64(nil, uint64(s)), name...))
	return rand.NewPCG(binary.LittleEndian.Uint64(sum[:8]), binary.LittleEndian.Uint64(sum[8:]))
}

// Rand returns the named stream from its start.
func (s Streams) Rand(name string) *rand.Rand { return rand.New(s.Source(name)) }
