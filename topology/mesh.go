package topology

import "context"

func init() {
	Register("mesh", "Routers that are each linked to every other", mesh{Routers: 10, hostOptions: defaultHosts, linkOptions: defaultLinks})
}

type mesh struct {
	Routers int `key:"routers" min:"1" max:"3000" doc:"the size of the mesh"`
	hostOptions
	linkOptions
}

func (m mesh) Validate() error {
	return m.validateFor(float64(m.Routers), float64(m.Routers*(m.Routers-1)/2))
}

func (m mesh) Generate(ctx context.Context, env Env) (*Graph, error) {
	b := builder{options: m.linkOptions, env: env}
	b.addRouters(m.Routers, onCircle(m.Routers))
	for high := range NodeID(m.Routers) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for low := range high {
			b.join(low, high)
		}
	}
	return b.graphWithHosts(m.hostOptions)
}
