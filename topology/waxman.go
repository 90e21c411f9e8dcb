package topology

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/icnsim/icnsim/internal/config"
)

func init() {
	Register("waxman", "Routers at random in a square, more likely to be linked the nearer they are",
		waxman{Routers: 100, Alpha: 0.15, hostOptions: defaultHosts, linkOptions: defaultLinks})
}

type waxman struct {
	Routers int      `key:"routers" min:"2" max:"1000000" doc:"the points in the square"`
	Alpha   float64  `key:"alpha" min:"0.01" max:"1000" doc:"the distance over which the chance of a link falls by e, as a share of the diagonal"`
	Beta    *float64 `key:"beta" above:"0" max:"1" doc:"the chance of a link at no distance; if left out, what gives a router four links on average"`
	hostOptions
	linkOptions
}

func (w waxman) pairs() float64 { return float64(w.Routers) * float64(w.Routers-1) / 2 }

func (w waxman) decay(dx, dy float64) float64 {
	return math.Exp(-math.Sqrt(dx*dx+dy*dy) / (w.Alpha * math.Sqrt2))
}

// meanDecay integrates over the offset between two points, whose density is 4(1-dx)(1-dy).
func (w waxman) meanDecay() float64 {
	const steps = 200
	sum := 0.0
	for i := range steps * steps {
		dx, dy := (float64(i%steps)+0.5)/steps, (float64(i/steps)+0.5)/steps
		sum += 4 * (1 - dx) * (1 - dy) * w.decay(dx, dy)
	}
	return sum / (steps * steps)
}

func (w waxman) beta() float64 {
	const linksPerRouter = 2 // each has two ends
	if w.Beta != nil {
		return *w.Beta
	}
	return min(1, linksPerRouter*float64(w.Routers)/(w.pairs()*w.meanDecay()))
}

func (w waxman) Validate() error {
	const mostTried = 5e8
	tried := w.beta() * w.pairs()
	if err := w.validateFor(float64(w.Routers), tried*w.meanDecay()); err != nil || tried <= mostTried {
		return err
	}
	return config.Errorf("routers", "this would try %.2g pairs of routers, over the limit of %g; lower routers or beta, or raise alpha", tried, mostTried)
}

// Generate tries each pair with probability beta and keeps it by its distance, in O(beta · routers²).
func (w waxman) Generate(ctx context.Context, env Env) (*Graph, error) {
	b := builder{options: w.linkOptions, env: env}
	random := env.Rand()
	points := make([]Position, w.Routers)
	for i := range points {
		points[i] = Position{random.Float64(), random.Float64()}
	}
	b.addRouters(w.Routers, func(i int) Position { return points[i] })
	for low, high := range randomPairs(random, w.Routers, w.beta()) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if random.Float64() < w.decay(points[low].X-points[high].X, points[low].Y-points[high].Y) {
			b.join(low, high)
		}
	}
	drawn := len(b.links)
	if err := b.connect(ctx, points); err != nil {
		return nil, err
	}
	if added := len(b.links) - drawn; added > drawn/10 {
		b.warnf("the Waxman graph is so sparse that %d links were added to its %d to connect it; raise beta or alpha", added, drawn)
	}
	return b.graphWithHosts(w.hostOptions)
}

// connect joins each smaller component to the largest by the shortest link there is.
func (b *builder) connect(ctx context.Context, points []Position) error {
	parts := b.components()
	largest := parts.Largest()
	var mainland []NodeID
	for node, part := range parts.Of {
		if part == largest {
			mainland = append(mainland, NodeID(node))
		}
	}
	slices.SortFunc(mainland, func(x, y NodeID) int { return cmp.Or(cmp.Compare(points[x].X, points[y].X), cmp.Compare(x, y)) })
	type bridge struct {
		from, to NodeID
		length   float64
	}
	bridges := slices.Repeat([]bridge{{length: math.Inf(1)}}, len(parts.Sizes))
	for node, part := range parts.Of {
		if part == largest {
			continue
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		// Search outwards along x, until x alone is further than the best so far.
		here, best := points[node], &bridges[part]
		right, _ := slices.BinarySearchFunc(mainland, here.X, func(id NodeID, x float64) int { return cmp.Compare(points[id].X, x) })
		for _, way := range []struct{ start, step int }{{right, 1}, {right - 1, -1}} {
			for i := way.start; i >= 0 && i < len(mainland) && math.Abs(points[mainland[i]].X-here.X) < best.length; i += way.step {
				there := points[mainland[i]]
				if length := math.Hypot(there.X-here.X, there.Y-here.Y); length < best.length {
					*best = bridge{mainland[i], NodeID(node), length}
				}
			}
		}
	}
	for _, bridge := range slices.Delete(bridges, largest, largest+1) {
		b.join(bridge.from, bridge.to)
	}
	return nil
}
