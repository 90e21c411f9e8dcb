package cache

func init() {
	Register("fifo", "Evict the earliest stored", fifoOptions{})
}

type fifoOptions struct{}

func (fifoOptions) Build(Env) (Replacement, error) { return &fifo{}, nil }

// fifo is LRU that learns nothing from a hit.
type fifo struct{ lru }

func (*fifo) Hit(Slot) {}
