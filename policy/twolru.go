package policy

import (
	"context"

	"github.com/icnsim/icnsim/cache"
	"github.com/icnsim/icnsim/forwarding"
)

func init() {
	Register("2-lru", "Store only what an LRU list of recently requested names holds (Martina, Garetto and Leonardi, 2014)", twoLRUOptions{})
}

type twoLRUOptions struct{}

func (twoLRUOptions) Build(_ context.Context, env Env) (Module, error) {
	names := make([]*cache.Store, len(env.Graph.Nodes))
	for _, router := range env.Routers {
		names[router.ID] = cache.NewStore(router.Store.Capacity(), nil)
	}
	return twoLRU{names}, nil
}

// twoLRU gives each router the names that an LRU cache of its own capacity would
// hold. Only Data tells a size, so a name is noted when its Data is served or passes.
type twoLRU struct {
	names []*cache.Store // by node
}

func (t twoLRU) OnServe(at *Router, _ *forwarding.Interest, data *forwarding.Data) {
	if at != nil {
		t.note(at, data)
	}
}

func (t twoLRU) Admit(at *Router, _ *forwarding.Interest, data *forwarding.Data) bool {
	return t.note(at, data)
}

func (t twoLRU) note(at *Router, data *forwarding.Data) (known bool) {
	names := t.names[at.ID]
	if known = names.Lookup(data.Name); !known {
		names.Insert(cache.Item{Name: data.Name, Size: data.Size})
	}
	return known
}
