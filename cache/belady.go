package cache

import (
	"errors"
	"io"
	"math"

	"github.com/icnsim/icnsim/internal/config"
	"github.com/icnsim/icnsim/internal/minheap"
	"github.com/icnsim/icnsim/workload"
)

func init() {
	Register("belady", "Evict the item needed furthest in the future; only for a single cache on a trace (Belady, 1966)", beladyOptions{})
}

const (
	// beladyMaxRequests bounds the table of next requests, of 4 bytes each.
	beladyMaxRequests = 500_000_000
	neverAgain        = math.MaxUint32
)

type beladyOptions struct{}

func (beladyOptions) Build(env Env) (Replacement, error) {
	if env.Future == nil {
		return nil, config.Errorf("", "belady must know the future, which only a single cache on a trace does; use a trace workload on {kind: line, routers: 1}, or another replacement")
	}
	future, err := env.Future()
	if err != nil {
		return nil, err
	}
	b := &belady{issued: env.Issued}
	return b, errors.Join(b.foresee(future), future.Close())
}

// belady takes O(log n), and memory for every request. It stores every newcomer,
// and among such policies it is optimal if all sizes are equal.
type belady struct {
	issued func() int64
	// Requests are numbered from 0, and those for one content form a chain.
	upcoming  []uint32 // by content: its first request not known to be past
	following []uint32 // by request: the next for the same content

	names []workload.Name // by slot
	heap  minheap.Heap[Slot]
}

func (b *belady) foresee(future workload.Stream) error {
	var latest []uint32 // by content
	batch := make([]workload.Request, 4096)
	for {
		n, err := future.Read(batch)
		if len(b.following)+n > beladyMaxRequests {
			return config.Errorf("", "belady can look ahead over at most %d requests; use a shorter trace", beladyMaxRequests)
		}
		for _, request := range batch[:n] {
			content, number := request.Content, uint32(len(b.following))
			for int(content) >= len(latest) {
				latest, b.upcoming = append(latest, neverAgain), append(b.upcoming, neverAgain)
			}
			if latest[content] == neverAgain {
				b.upcoming[content] = number
			} else {
				b.following[latest[content]] = number
			}
			latest[content], b.following = number, append(b.following, neverAgain)
		}
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
	}
}

// key is lowest for the name that is needed last.
func (b *belady) key(name workload.Name) minheap.Key {
	if int(name.Content()) >= len(b.upcoming) {
		return minheap.Key{Tie: uint64(name)}
	}
	next := &b.upcoming[name.Content()]
	for issued := b.issued(); *next != neverAgain && int64(*next) < issued; {
		*next = b.following[*next]
	}
	return minheap.Key{Rank: uint64(neverAgain - *next), Tie: uint64(name)}
}

func (b *belady) Insert(slot Slot, item Item) {
	put(&b.names, slot, item.Name)
	b.heap.Push(slot, b.key(item.Name))
}

func (b *belady) Hit(slot Slot)    { b.heap.Update(slot, b.key(b.names[slot])) }
func (b *belady) Evict(Item) Slot  { return b.heap.Pop() }
func (b *belady) Remove(slot Slot) { b.heap.Remove(slot) }
