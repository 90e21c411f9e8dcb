package conformance

import (
	"errors"
	"fmt"
	"slices"

	"github.com/icnsim/icnsim/cache"
	"github.com/icnsim/icnsim/node"
	"github.com/icnsim/icnsim/policy"
	"github.com/icnsim/icnsim/workload"
)

type watchedCache struct {
	router   *policy.Router
	store    *cache.Store  // as the policy's Build left it
	capacity workload.Size // as the scenario gave it
}

// outcome is what two runs must share.
type outcome struct {
	tally   node.Tally
	routers []node.RouterUse
	stores  [][]cache.Item
}

func (o *outcome) difference(other *outcome) string {
	switch {
	case o.tally.Hits != other.tally.Hits:
		return fmt.Sprintf("their hits, %d and %d", o.tally.Hits, other.tally.Hits)
	case o.tally != other.tally || !slices.Equal(o.routers, other.routers):
		return "where requests were served"
	case !slices.EqualFunc(o.stores, other.stores, slices.Equal):
		return "what the stores hold"
	}
	return ""
}

// audit checks that a run's figures add up.
func audit(result *node.Result, caches []watchedCache, pace pace, requested float64) (*outcome, error) {
	tally := result.Measured.Tally
	o := &outcome{tally: tally, routers: result.Routers}
	var stored, storeHits int64
	for _, c := range caches {
		items := slices.Collect(c.store.All())
		if err := c.audit(items); err != nil {
			return nil, fmt.Errorf("router %d: %w", c.router.ID, err)
		}
		o.stores = append(o.stores, items)
		stored, storeHits = stored+int64(c.store.Used()), storeHits+result.Routers[c.router.ID].Hits
	}
	delivered := tally.VolumeInternal + tally.VolumeExternal
	switch {
	case pace != crowded && delivered != requested:
		return nil, fmt.Errorf("%g units were requested, but %g delivered; change nothing in a packet but its tag", requested, delivered)
	case tally.Hits+tally.Misses+tally.Failed != requests:
		return nil, fmt.Errorf("%d hits, %d misses and %d failures do not make %d requests", tally.Hits, tally.Misses, tally.Failed, requests)
	case stored != result.Stored:
		return nil, fmt.Errorf("the stores hold %d units, but the run counted %d; change only the store of the router that a call is at", stored, result.Stored)
	case pace != crowded && (tally.Failed != 0 || tally.Hits != storeHits || tally.Misses != tally.ProducerInterests):
		return nil, fmt.Errorf("users saw %d hits, %d misses and %d failures, but caches served %d and producers %d; change nothing in a packet but its tag",
			tally.Hits, tally.Misses, tally.Failed, storeHits, tally.ProducerInterests)
	}
	return o, nil
}

// audit lets a policy lift the capacity altogether, as a bound such as cee does.
func (c watchedCache) audit(items []cache.Item) error {
	var used workload.Size
	for _, item := range items {
		if content := item.Name.Content(); content < 1 || int(content) > catalog.Len() || item.Size != catalog.Size(content) {
			return fmt.Errorf("the catalogue has no content %d of size %d; change nothing in a packet but its tag", content, item.Size)
		}
		used += item.Size
	}
	switch {
	case c.router.Store != c.store:
		return errors.New("the store was replaced during the run; replace it only in Build")
	case used != c.store.Used() || len(items) != c.store.Len():
		return fmt.Errorf("the store holds %d items of %d units, but reports %d of %d", len(items), used, c.store.Len(), c.store.Used())
	case c.store.Capacity() != cache.Unlimited && max(used, c.store.Capacity()) > c.capacity:
		return fmt.Errorf("the store holds %d of %d units, but was given %d; keep its capacity", used, c.store.Capacity(), c.capacity)
	}
	return nil
}
