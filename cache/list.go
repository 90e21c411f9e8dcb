package cache

// list orders slots from front to back, as a ring through the sentinel at
// NoSlot. The zero value is empty.
type list struct{ links []listLinks }

type listLinks struct{ previous, next Slot }

func (l *list) pushFront(slot Slot) {
	for int(slot) >= len(l.links) {
		l.links = append(l.links, listLinks{})
	}
	l.linkFront(slot)
}

// linkFront is pushFront for a slot that has been in the list before.
func (l *list) linkFront(slot Slot) {
	links := l.links
	first := links[NoSlot].next
	links[slot] = listLinks{NoSlot, first}
	links[first].previous, links[NoSlot].next = slot, slot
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

// popBack needs a list that is not empty.
func (l *list) popBack() Slot {
	last := l.links[NoSlot].previous
	l.remove(last)
	return last
}
