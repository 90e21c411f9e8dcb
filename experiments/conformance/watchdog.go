package conformance

import (
	"fmt"

	"github.com/icnsim/icnsim/cache"
	"github.com/icnsim/icnsim/workload"
)

// breach is what a watchdog panics with, since a store cannot go on after one.
type breach struct{ error }

// watchdog passes every call to a replacement, and stops one that evicts what is not stored.
type watchdog struct {
	inner  cache.Replacement
	stored map[cache.Slot]bool
}

func (w *watchdog) Insert(slot cache.Slot, item cache.Item) {
	w.stored[slot] = true
	w.inner.Insert(slot, item)
}

func (w *watchdog) Hit(slot cache.Slot) { w.inner.Hit(slot) }

func (w *watchdog) Evict(newcomer cache.Item) cache.Slot {
	return w.evicted("Evict", w.inner.Evict(newcomer))
}

func (w *watchdog) Remove(slot cache.Slot) {
	delete(w.stored, slot)
	w.inner.Remove(slot)
}

func (w *watchdog) Miss(name workload.Name) {
	if observer, ok := w.inner.(cache.MissObserver); ok {
		observer.Miss(name)
	}
}

func (w *watchdog) Admit(newcomer cache.Item) bool {
	admitter, ok := w.inner.(cache.Admitter)
	return !ok || admitter.Admit(newcomer)
}

func (w *watchdog) Trim() cache.Slot {
	if trimmer, ok := w.inner.(cache.Trimmer); ok {
		return w.evicted("Trim", trimmer.Trim())
	}
	return cache.NoSlot
}

func (w *watchdog) Expire() cache.Slot {
	if expirer, ok := w.inner.(cache.Expirer); ok {
		return w.evicted("Expire", expirer.Expire())
	}
	return cache.NoSlot
}

func (w *watchdog) evicted(method string, slot cache.Slot) cache.Slot {
	if slot != cache.NoSlot && !w.stored[slot] {
		panic(breach{fmt.Errorf("%s returned slot %d, which holds nothing; forget a slot when you return it, and in Remove", method, slot)})
	}
	delete(w.stored, slot)
	return slot
}
