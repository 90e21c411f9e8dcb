package cache

// list orders slots from front to back, as a ring through the sentinel at
// NoSlot. The zero value is empty.
type list struct{ links []listLinks }

type listLinks struct{ previous, next Slot }

func (l *list) reserve(slot Slot) {
	for int(slot) >= len(l.links) {
		l.links = append(l.links, listLinks{})
	}
}

func (l *list) pushFront(slot Slot) {
	l.reserve(slot)
	l.linkFront(slot)
}

// linkFront is pushFront for a slot that has been in the list before.
func (l *list) linkFront(slot Slot) { l.linkAfter(NoSlot, slot) }

// insertAfter puts a slot behind another, or at the front if that is NoSlot.
func (l *list) insertAfter(previous, slot Slot) {
	l.reserve(slot)
	l.linkAfter(previous, slot)
}

func (l *list) linkAfter(previous, slot Slot) {
	links := l.links
	next := links[previous].next
	links[slot] = listLinks{previous, next}
	links[next].previous, links[previous].next = slot, slot
}

func (l *list) remove(slot Slot) {
	links := l.links
	around := links[slot]
	links[around.previous].next, links[around.next].previous = around.next, around.previous
}

func (l *list) moveToFront(slot Slot) {
	l.remove(slot)
	l.linkFront(slot)
}

// previous and next return NoSlot at the ends.
func (l *list) previous(slot Slot) Slot { return l.links[slot].previous }
func (l *list) next(slot Slot) Slot     { return l.links[slot].next }

// back returns NoSlot if the list is empty.
func (l *list) back() Slot {
	if len(l.links) == 0 {
		return NoSlot
	}
	return l.previous(NoSlot)
}

// popBack needs a list that is not empty.
func (l *list) popBack() Slot {
	last := l.links[NoSlot].previous
	l.remove(last)
	return last
}

// put sets the value of a slot, extending the slice if the slot is new.
func put[T any](bySlot *[]T, slot Slot, value T) {
	for int(slot) >= len(*bySlot) {
		var zero T
		*bySlot = append(*bySlot, zero)
	}
	(*bySlot)[slot] = value
}
