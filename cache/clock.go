package cache

func init() {
	Register("clock", "FIFO that gives an item with a hit a second round (Corbató, 1968)", clockOptions{})
}

type clockOptions struct{}

func (clockOptions) Build(Env) (Replacement, error) { return &clock{}, nil }

// markedQueue keeps items newest first, and marks those that have had a hit.
type markedQueue struct {
	queue  list
	marked []bool // by slot
}

func (q *markedQueue) Insert(slot Slot, _ Item) {
	put(&q.marked, slot, false)
	q.queue.pushFront(slot)
}

func (q *markedQueue) Hit(slot Slot) { q.marked[slot] = true }

// clock takes O(1) amortised.
type clock struct{ markedQueue }

func (c *clock) Remove(slot Slot) { c.queue.remove(slot) }

func (c *clock) Evict(Item) Slot {
	for {
		slot := c.queue.popBack()
		if !c.marked[slot] {
			return slot
		}
		c.marked[slot] = false
		c.queue.linkFront(slot)
	}
}
