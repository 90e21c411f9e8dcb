package sim

// Queue holds future events and the clock. Events leave in order of time, and
// those with equal times in the order they were pushed.
//
// An event waits in the cheapest of three places: a FIFO lane for the commonest
// delay, a timing wheel for other delays up to the longest expected one, and a
// heap for the rest. The first two take O(1) an event, the heap O(log n).
type Queue[T any] struct {
	now    Time
	pushed uint64

	laneDelay  Time
	lane       []event[T] // a ring whose length is a power of two
	head, tail uint64

	offLane int // events in the wheel and the heap
	wheel   wheel[T]
	heap    heap[T]
}

type event[T any] struct {
	at    Time
	order uint64
	value T
}

func (e *event[T]) before(other *event[T]) bool {
	return e.at < other.at || e.at == other.at && e.order < other.order
}

// NewQueue returns an empty queue at time zero. The expected delays, such as
// one for each link, affect its speed alone.
func NewQueue[T any](expected ...Time) *Queue[T] {
	q := &Queue[T]{laneDelay: -1, lane: make([]event[T], 16)}
	counts := map[Time]int{}
	var longest Time
	for _, delay := range expected {
		longest = max(longest, delay)
		if counts[delay]++; 2*counts[delay] > len(expected) {
			q.laneDelay = delay
		}
	}
	q.wheel.cover(longest)
	return q
}

// Now returns the virtual time.
func (q *Queue[T]) Now() Time { return q.now }

// Len returns the number of waiting events.
func (q *Queue[T]) Len() int { return int(q.tail-q.head) + q.offLane }

// Push schedules an event after a delay, which must not be negative.
func (q *Queue[T]) Push(delay Time, value T) {
	q.pushed++
	if delay != q.laneDelay || q.tail-q.head == uint64(len(q.lane)) {
		q.pushSlowly(delay, value)
		return
	}
	q.lane[q.tail&uint64(len(q.lane)-1)] = event[T]{q.now + delay, q.pushed, value}
	q.tail++
}

func (q *Queue[T]) pushSlowly(delay Time, value T) {
	if delay < 0 {
		panic("sim: event scheduled in the past")
	}
	at := q.now + delay
	if delay == q.laneDelay {
		// Doubling by repetition keeps every waiting event at its index.
		q.lane = append(q.lane, q.lane...)[:2*len(q.lane)]
		q.lane[q.tail&uint64(len(q.lane)-1)] = event[T]{at, q.pushed, value}
		q.tail++
		return
	}
	q.offLane++
	if !q.wheel.push(q.now, at, q.pushed, value) {
		q.heap.push(event[T]{at, q.pushed, value})
	}
}

// Pop removes the next event and moves the clock to it, if one is due at or
// before limit.
func (q *Queue[T]) Pop(limit Time) (value T, ok bool) {
	if q.offLane != 0 {
		return q.popEarliest(limit)
	}
	e := &q.lane[q.head&uint64(len(q.lane)-1)]
	if q.head == q.tail || e.at > limit {
		return value, false
	}
	q.head++
	q.now = e.at
	return e.value, true
}

func (q *Queue[T]) popEarliest(limit Time) (value T, ok bool) {
	const inWheel, inHeap, inLane = 0, 1, 2
	next, place := q.wheel.peek(q.now), inWheel
	if len(q.heap) > 0 && (next == nil || q.heap[0].before(next)) {
		next, place = &q.heap[0], inHeap
	}
	if q.head != q.tail {
		if e := &q.lane[q.head&uint64(len(q.lane)-1)]; e.before(next) {
			next, place = e, inLane
		}
	}
	if next.at > limit {
		return value, false
	}
	q.now, value = next.at, next.value
	switch place {
	case inWheel:
		q.wheel.pop(q.now)
		q.offLane--
	case inHeap:
		q.heap.pop()
		q.offLane--
	case inLane:
		q.head++
	}
	return value, true
}

// Advance moves the clock forward to t. No waiting event may be due before t.
func (q *Queue[T]) Advance(t Time) { q.now = max(q.now, t) }
