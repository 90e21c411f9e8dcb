package topology

import "context"

func init() {
	Register("line", "A chain of routers with a server at one end and users at the other",
		line{Routers: 1, Users: 1, linkOptions: defaultLinks})
}

type line struct {
	Routers int `key:"routers" min:"0" max:"100000" doc:"the length of the chain; 1 is a single cache"`
	Users   int `key:"users" min:"1" max:"100000" doc:"users attached to the last router"`
	linkOptions
}

func (l line) Generate(_ context.Context, env Env) (*Graph, error) {
	b := builder{options: l.linkOptions, env: env}
	last := b.add(Server)
	for range l.Routers {
		router := b.add(Router)
		b.join(last, router)
		last = router
	}
	for range l.Users {
		b.join(last, b.add(User))
	}
	return b.graph()
}
