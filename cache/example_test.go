package cache_test

import (
	"fmt"
	"slices"

	"github.com/icnsim/icnsim/cache"
)

func ExampleStore() {
	store := cache.NewStore(10, nil) // LRU
	store.Insert(cache.Item{Name: 1, Size: 4})
	store.Insert(cache.Item{Name: 2, Size: 4})
	store.Lookup(1)
	store.Insert(cache.Item{Name: 3, Size: 5})
	fmt.Println(store.Contains(1), store.Contains(2), store.Used())
	// Output: true false 9
}

// lifo evicts the item stored last.
type lifo struct{ stack []cache.Slot }

func (l *lifo) Insert(slot cache.Slot, _ cache.Item) { l.stack = append(l.stack, slot) }
func (l *lifo) Hit(cache.Slot)                       {}

func (l *lifo) Evict(cache.Item) cache.Slot {
	top := l.stack[len(l.stack)-1]
	l.stack = l.stack[:len(l.stack)-1]
	return top
}

func (l *lifo) Remove(slot cache.Slot) {
	l.stack = slices.DeleteFunc(l.stack, func(s cache.Slot) bool { return s == slot })
}

func ExampleReplacement() {
	store := cache.NewStore(2, &lifo{})
	for _, item := range []cache.Item{{Name: 1, Size: 1}, {Name: 2, Size: 1}, {Name: 3, Size: 1}} {
		store.Insert(item)
	}
	fmt.Println(slices.Collect(store.All()))
	// Output: [{1 1} {3 1}]
}
