package draw

import "math/bits"

// Permutation is a random order of the numbers from 0 to n-1 that takes no
// memory: a Feistel network, applied again until the result is below n.
type Permutation struct {
	n    uint32
	half uint
	key  uint64
}

const feistelRounds = 8

// NewPermutation returns the order that a key selects.
func NewPermutation(n int, key uint64) Permutation {
	// Narrower halves would give too few distinct round functions.
	const narrowest = 3
	return Permutation{uint32(n), max(narrowest, uint(bits.Len(uint(n-1))+1)/2), key}
}

func (p Permutation) round(number int, x uint32) uint32 {
	return uint32(Mix(p.key+uint64(number)<<32+uint64(x))) & (1<<p.half - 1)
}

// At returns the number in place i.
func (p Permutation) At(i uint32) uint32 {
	for {
		left, right := i>>p.half, i&(1<<p.half-1)
		for r := range feistelRounds {
			left, right = right, left^p.round(r, right)
		}
		if i = left<<p.half | right; i < p.n {
			return i
		}
	}
}

// IndexOf is the inverse of At.
func (p Permutation) IndexOf(x uint32) uint32 {
	for {
		left, right := x>>p.half, x&(1<<p.half-1)
		for r := feistelRounds - 1; r >= 0; r-- {
			left, right = right^p.round(r, left), left
		}
		if x = left<<p.half | right; x < p.n {
			return x
		}
	}
}
