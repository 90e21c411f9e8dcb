package cache

func init() {
	Register("lru", "Evict the least recently used", lruOptions{})
}

type lruOptions struct{}

func (lruOptions) Build(Env) (Replacement, error) { return &lru{}, nil }

type lru struct{ recency list }

func (l *lru) Insert(slot Slot, _ Item) { l.recency.pushFront(slot) }
func (l *lru) Hit(slot Slot)            { l.recency.moveToFront(slot) }
func (l *lru) Evict(Item) Slot          { return l.recency.popBack() }
func (l *lru) Remove(slot Slot)         { l.recency.remove(slot) }
