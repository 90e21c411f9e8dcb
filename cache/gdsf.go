package cache

import (
	"math"

	"github.com/icnsim/icnsim/internal/minheap"
)

func init() {
	Register("gdsf", "Evict the lowest frequency / size, with ageing (Cherkasova, 1998)", gdsfOptions{})
}

type gdsfOptions struct{}

func (gdsfOptions) Build(Env) (Replacement, error) { return &gdsf{}, nil }

// gdsf takes O(log n) amortised. Every fetch costs the same, ties go against
// the least recently used, and a newcomer is always stored.
//
// A hit on an item in the heap only raises its key. The item moves when its old key comes first.
type gdsf struct {
	items []gdsfItem // by slot
	heap  minheap.Heap[Slot]
	// rising holds the newcomers that came in order of key, as all do if sizes are equal. They need no heap.
	rising     list
	lastRising uint64
	// evicted is still in the heap. The newcomer usually gets its slot, and one update then does for a pop and a push.
	evicted Slot
	floor   float64 // the priority last evicted: the paper's clock
	uses    uint64
}

type gdsfItem struct {
	frequency, size float64
	key             minheap.Key
	isRising        bool
}

func (g *gdsf) Insert(slot Slot, item Item) {
	put(&g.items, slot, gdsfItem{size: float64(item.Size)})
	g.use(slot)
	switch key := g.items[slot].key; {
	case key.Rank >= g.lastRising:
		g.dropEvicted()
		g.items[slot].isRising, g.lastRising = true, key.Rank
		g.rising.pushFront(slot)
	case slot == g.evicted:
		g.evicted = NoSlot
		g.heap.Update(slot, key)
	default:
		g.heap.Push(slot, key)
	}
}

func (g *gdsf) Hit(slot Slot) {
	g.use(slot)
	if item := &g.items[slot]; item.isRising {
		item.isRising = false
		g.rising.remove(slot)
		g.heap.Push(slot, item.key)
	}
}

func (g *gdsf) use(slot Slot) {
	item := &g.items[slot]
	item.frequency++
	g.uses++
	// Positive floats are ordered as their bits are.
	item.key = minheap.Key{Rank: math.Float64bits(g.floor + item.frequency/item.size), Tie: g.uses}
}

func (g *gdsf) Evict(Item) Slot {
	g.dropEvicted()
	victim := g.rising.back()
	for g.heap.Len() > 0 {
		slot, key := g.heap.Min()
		if victim != NoSlot && g.items[victim].key.Less(key) {
			break
		}
		if current := g.items[slot].key; current != key {
			g.heap.Update(slot, current)
			continue
		}
		g.floor, g.evicted = math.Float64frombits(key.Rank), slot
		return slot
	}
	g.floor = math.Float64frombits(g.items[victim].key.Rank)
	g.rising.remove(victim)
	return victim
}

func (g *gdsf) dropEvicted() {
	if g.evicted != NoSlot {
		g.heap.Remove(g.evicted)
		g.evicted = NoSlot
	}
}

func (g *gdsf) Remove(slot Slot) {
	if g.items[slot].isRising {
		g.rising.remove(slot)
	} else {
		g.heap.Remove(slot)
	}
}
