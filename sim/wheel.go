package sim

import "math/bits"

const (
	wheelBuckets = 64 * 64 // what a two-level bitmap of 64-bit words indexes
	// longestBucket sends crowds to the heap, so that an insertion stays O(1).
	longestBucket = 8
)

// wheel is a circular calendar of sorted buckets, each 2^shift nanoseconds wide.
type wheel[T any] struct {
	shift    uint
	summary  uint64 // which words of occupied are not zero
	occupied [wheelBuckets / 64]uint64
	first    [wheelBuckets]uint32
	cells    []cell[T] // cell 0 stands for none
	free     uint32
}

type cell[T any] struct {
	event[T]
	next uint32
}

func (w *wheel[T]) cover(span Time) {
	for span>>w.shift >= wheelBuckets-1 {
		w.shift++
	}
	w.cells = make([]cell[T], 1, 16)
}

// push reports false if the event is over a turn away or its bucket is crowded.
func (w *wheel[T]) push(now, at Time, order uint64, value T) bool {
	tick := uint64(at) >> (w.shift & 63)
	if tick-uint64(now)>>(w.shift&63) >= wheelBuckets {
		return false
	}
	if w.free == 0 {
		w.free = uint32(len(w.cells))
		w.cells = append(w.cells, cell[T]{})
	}
	bucket := tick % wheelBuckets
	link := &w.first[bucket]
	for passed := 0; *link != 0 && w.cells[*link].at <= at; passed++ {
		if passed == longestBucket {
			return false
		}
		link = &w.cells[*link].next
	}
	index := w.free
	c := &w.cells[index]
	w.free = c.next
	c.at, c.order, c.value, c.next = at, order, value, *link
	*link = index
	w.occupied[bucket/64] |= 1 << (bucket % 64)
	w.summary |= 1 << (bucket / 64)
	return true
}

// peek returns the earliest event, or nil.
func (w *wheel[T]) peek(now Time) *event[T] {
	if w.summary == 0 {
		return nil
	}
	bucket := uint64(now) >> (w.shift & 63) % wheelBuckets
	word := bucket / 64
	ahead := w.occupied[word] >> (bucket % 64) << (bucket % 64)
	if ahead == 0 {
		word = (word + 1 + uint64(bits.TrailingZeros64(bits.RotateLeft64(w.summary, -int(word+1))))) % 64
		ahead = w.occupied[word]
	}
	return &w.cells[w.first[(word*64+uint64(bits.TrailingZeros64(ahead)))%wheelBuckets]].event
}

// pop removes the earliest event, which is due at the given time.
func (w *wheel[T]) pop(at Time) {
	bucket := uint64(at) >> (w.shift & 63) % wheelBuckets
	index := w.first[bucket]
	c := &w.cells[index]
	w.first[bucket] = c.next
	// Whether a bucket empties cannot be predicted, so the bits are cleared without a branch.
	word := w.occupied[bucket/64] &^ (isZero(uint64(c.next)) << (bucket % 64))
	w.occupied[bucket/64] = word
	w.summary &^= isZero(word) << (bucket / 64)
	c.next, w.free = w.free, index
}

func isZero(x uint64) uint64 {
	if x == 0 {
		return 1
	}
	return 0
}
