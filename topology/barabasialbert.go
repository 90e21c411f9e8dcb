package topology

import (
	"context"

	"github.com/icnsim/icnsim/internal/config"
)

func init() {
	Register("barabasi-albert", "A scale-free graph, grown by preferential attachment",
		barabasiAlbert{Routers: 100, M: 2, hostOptions: defaultHosts, linkOptions: defaultLinks})
}

type barabasiAlbert struct {
	Routers int `key:"routers" min:"2" max:"1000000" doc:"the size that the graph grows to"`
	M       int `key:"m" min:"1" max:"1000" doc:"links from each new router to earlier ones"`
	hostOptions
	linkOptions
}

func (a barabasiAlbert) Validate() error {
	if a.M >= a.Routers {
		return config.Errorf("m", "%d links to earlier routers need more than %d routers; lower m or raise routers", a.M, a.Routers)
	}
	return a.validateFor(float64(a.Routers), float64(a.M)*float64(a.Routers-a.M))
}

// Generate starts from a star of m+1 routers, as NetworkX does, and takes O(links).
func (a barabasiAlbert) Generate(ctx context.Context, env Env) (*Graph, error) {
	b := builder{options: a.linkOptions, env: env}
	b.addRouters(a.Routers, nil)
	for leaf := range NodeID(a.M) {
		b.join(0, leaf+1)
	}
	random := env.Rand()
	chosenBy := make([]NodeID, a.Routers)
	for router := NodeID(a.M + 1); int(router) < a.Routers; router++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for earlier := len(b.links); len(b.links) < earlier+a.M; {
			// A random end of a random link is a router drawn in proportion to its degree.
			arc := Arc(random.IntN(2 * earlier))
			target := b.links[arc.Link()].A
			if arc&1 == 0 {
				target = b.links[arc.Link()].B
			}
			if chosenBy[target] != router {
				chosenBy[target] = router
				b.join(target, router)
			}
		}
	}
	return b.graphWithHosts(a.hostOptions)
}
