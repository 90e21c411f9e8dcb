// Package draw samples the discrete distributions that workloads need.
package draw

import (
	"math"
	"math/bits"
)

// Alias draws indices in proportion to their weights in O(1), by Walker's method.
type Alias []aliasColumn

type aliasColumn struct{ keep, other uint32 }

// NewAlias builds the table in O(n). The weights must not be negative, nor all zero.
func NewAlias(weights []float64) Alias {
	var total float64
	for _, weight := range weights {
		total += weight
	}
	table := make(Alias, len(weights))
	height := make([]float64, len(weights))
	var short, tall []uint32
	for i, weight := range weights {
		table[i].other = uint32(i)
		if height[i] = weight / total * float64(len(weights)); height[i] < 1 {
			short = append(short, uint32(i))
		} else {
			tall = append(tall, uint32(i))
		}
	}
	for len(short) > 0 && len(tall) > 0 {
		filled, donor := short[len(short)-1], tall[len(tall)-1]
		short = short[:len(short)-1]
		table[filled] = aliasColumn{uint32(height[filled] * (math.MaxUint32 + 1)), donor}
		if height[donor] -= 1 - height[filled]; height[donor] < 1 {
			tall, short = tall[:len(tall)-1], append(short, donor)
		}
	}
	return table
}

// Draw turns 64 random bits into an index.
func (a Alias) Draw(random uint64) uint32 {
	index, fraction := bits.Mul64(random, uint64(len(a)))
	column := a[index]
	// Selecting by a mask avoids a branch that no predictor can learn.
	keep := uint32(int64(fraction>>32-uint64(column.keep)) >> 63)
	return uint32(index)&keep | column.other&^keep
}

// Below turns 64 random bits into a uniform number from 0 to n-1.
func Below(random uint64, n int) int {
	index, _ := bits.Mul64(random, uint64(n))
	return int(index)
}

// Mix scrambles 64 bits, as the last stage of SplitMix64 does.
func Mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
