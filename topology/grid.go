package topology

import "context"

func init() {
	Register("grid", "Routers in rows and columns, each linked to its four neighbours",
		grid{Rows: 5, Columns: 5, hostOptions: defaultHosts, linkOptions: defaultLinks})
}

type grid struct {
	Rows    int `key:"rows" min:"1" max:"1000000" doc:"the height of the grid"`
	Columns int `key:"columns" min:"1" max:"1000000" doc:"the width of the grid"`
	hostOptions
	linkOptions
}

func (g grid) Validate() error {
	rows, columns := float64(g.Rows), float64(g.Columns)
	return g.validateFor(rows*columns, 2*rows*columns-rows-columns)
}

func (g grid) Generate(_ context.Context, env Env) (*Graph, error) {
	b := builder{options: g.linkOptions, env: env}
	b.addRouters(g.Rows*g.Columns, func(i int) Position { return Position{float64(i % g.Columns), float64(i / g.Columns)} })
	for i := range g.Rows * g.Columns {
		if i%g.Columns > 0 {
			b.join(NodeID(i-1), NodeID(i))
		}
		if i >= g.Columns {
			b.join(NodeID(i-g.Columns), NodeID(i))
		}
	}
	return b.graphWithHosts(g.hostOptions)
}
