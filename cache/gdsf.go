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
type gdsf struct {
	// A hit only raises the key in items. The heap catches up when the item comes to its top.
	items []gdsfItem // by slot
	heap  minheap.Heap[Slot]
	// evicted is still in the heap. The newcomer usually gets its slot, and one update then does for a pop and a push.
	evicted Slot
	floor   float64 // the priority last evicted: the paper's clock
	uses    uint64
}

type gdsfItem struct {
	frequency, size float64
	key             minheap.Key
}

func (g *gdsf) Insert(slot Slot, item Item) {
	put(&g.items, slot, gdsfItem{size: float64(item.Size)})
	g.Hit(slot)
	if slot == g.evicted {
		g.evicted = NoSlot
		g.heap.Update(slot, g.items[slot].key)
		return
	}
	g.heap.Push(slot, g.items[slot].key)
}

func (g *gdsf) Hit(slot Slot) {
	item := &g.items[slot]
	item.frequency++
	g.uses++
	// Positive floats are ordered as their bits are.
	item.key = minheap.Key{Rank: math.Float64bits(g.floor + item.frequency/item.size), Tie: g.uses}
}

func (g *gdsf) Evict(Item) Slot {
	if g.evicted != NoSlot {
		g.heap.Remove(g.evicted)
	}
	for {
		slot, key := g.heap.Min()
		if current := g.items[slot].key; current != key {
			g.heap.Update(slot, current)
			continue
		}
		g.floor, g.evicted = math.Float64frombits(key.Rank), slot
		return slot
	}
}

func (g *gdsf) Remove(slot Slot) { g.heap.Remove(slot) }
