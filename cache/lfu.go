package cache

func init() {
	Register("lfu", "Evict the least often used since it was stored (Shah, Mitra and Matani, 2010)", lfuOptions{})
}

type lfuOptions struct{}

func (lfuOptions) Build(Env) (Replacement, error) {
	return &lfu{groups: make([]countGroup, 1), groupOf: make([]uint32, 1)}, nil
}

// lfu takes O(1). One list runs from the lowest count to the highest, and the
// items of one count stand in the order they reached it.
type lfu struct {
	order   list
	groups  []countGroup // the first, of count 0, holds the list's sentinel alone
	spare   []uint32     // groups not in use
	groupOf []uint32     // by slot
}

// countGroup is the stretch of the list that has one count.
type countGroup struct {
	count uint64
	last  Slot
}

func (l *lfu) Insert(slot Slot, _ Item) {
	l.order.reserve(slot)
	put(&l.groupOf, slot, 0)
	l.join(slot, NoSlot, 1)
}

func (l *lfu) Hit(slot Slot) {
	group := l.groups[l.groupOf[slot]]
	if group.last == slot {
		group.last = l.order.previous(slot)
	}
	l.Remove(slot)
	l.join(slot, group.last, group.count+1)
}

// join gives a slot a count. All up to lastLower have lower counts, and none after it has.
func (l *lfu) join(slot, lastLower Slot, count uint64) {
	group := l.groupOf[l.order.next(lastLower)]
	if l.groups[group].count != count {
		group = l.newGroup()
		l.groups[group] = countGroup{count, lastLower}
	}
	l.order.linkAfter(l.groups[group].last, slot)
	l.groups[group].last, l.groupOf[slot] = slot, group
}

func (l *lfu) newGroup() uint32 {
	if len(l.spare) == 0 {
		l.groups = append(l.groups, countGroup{})
		return uint32(len(l.groups) - 1)
	}
	group := l.spare[len(l.spare)-1]
	l.spare = l.spare[:len(l.spare)-1]
	return group
}

func (l *lfu) Evict(Item) Slot {
	slot := l.order.next(NoSlot)
	l.Remove(slot)
	return slot
}

func (l *lfu) Remove(slot Slot) {
	if group := l.groupOf[slot]; l.groups[group].last == slot {
		previous := l.order.previous(slot)
		l.groups[group].last = previous
		if l.groupOf[previous] != group {
			l.spare = append(l.spare, group)
		}
	}
	l.order.remove(slot)
}
