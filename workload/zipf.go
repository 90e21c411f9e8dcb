package workload

import (
	"context"

	"github.com/icnsim/icnsim/internal/config"
	"github.com/icnsim/icnsim/internal/draw"
	"github.com/icnsim/icnsim/sim"
	"github.com/icnsim/icnsim/topology"
)

func init() {
	Register("zipf", "Independent requests: the content of rank k has weight (k+q)^-alpha", defaultZipf)
}

var defaultZipf = zipf{Alpha: 0.8, Ranking: "shared", arrivalOptions: defaultArrivals}

type zipf struct {
	Alpha   float64 `key:"alpha" min:"0" max:"100" doc:"the exponent; 0 is uniform"`
	Q       float64 `key:"q" min:"0" max:"1e9" doc:"Mandelbrot's plateau"`
	Ranking string  `key:"ranking" enum:"shared,per-user" doc:"shared ranks content k as k for all; per-user gives each user a random order"`
	arrivalOptions
}

func (z zipf) Generate(_ context.Context, env Env) (*Workload, error) {
	law, err := z.law(env)
	if err != nil {
		return nil, err
	}
	w, err := z.workload(env, law.users, func() chooser { return law.chooser(env, nil) })
	if err != nil {
		return nil, err
	}
	w.Law = law
	return w, nil
}

func (z zipf) law(env Env) (*zipfLaw, error) {
	users, err := env.users()
	if err != nil {
		return nil, err
	}
	law := &zipfLaw{users: users, contents: env.Catalog.Len(), ranks: draw.NewZipf(env.Catalog.Len(), z.Alpha, z.Q)}
	if z.Ranking == "per-user" {
		keys := env.Streams.Source("rankings")
		for range users {
			law.orders = append(law.orders, draw.NewPermutation(law.contents, keys.Uint64()))
		}
	}
	return law, nil
}

type zipfLaw struct {
	users    []topology.NodeID
	contents int
	ranks    *draw.Zipf
	orders   []draw.Permutation // one for each user, or nil if they share the ranking
}

// chooser passes each rank through rerank, if that is set.
func (l *zipfLaw) chooser(env Env, rerank func(rank uint32, now sim.Time) uint32) chooser {
	users, ranks := env.Streams.Source("users"), env.Streams.Source("contents")
	return func(batch []Request) {
		for i := range batch {
			user, rank := draw.Below(users.Uint64(), len(l.users)), l.ranks.Draw(ranks)
			if rerank != nil {
				rank = rerank(rank, batch[i].At)
			}
			batch[i].Node, batch[i].Content = l.users[user], l.content(user, rank)
		}
	}
}

func (l *zipfLaw) content(user int, rank uint32) ContentID {
	if l.orders == nil {
		return ContentID(rank)
	}
	return ContentID(l.orders[user].At(rank-1) + 1)
}

// IsShared reports whether all users ask equally often and for the same things.
func (l *zipfLaw) IsShared() bool { return l.orders == nil }

func (l *zipfLaw) Popularity(content ContentID) float64 {
	if l.orders == nil {
		return l.ranks.Probability(uint32(content))
	}
	var sum float64
	for _, order := range l.orders {
		sum += l.ranks.Probability(order.IndexOf(uint32(content)-1) + 1)
	}
	return sum / float64(len(l.users))
}

// maxDemandPairs bounds consumers × contents when they are all listed for a planner.
const maxDemandPairs = 50_000_000

func (l *zipfLaw) Demands() ([]Demand, error) {
	if len(l.users)*l.contents > maxDemandPairs {
		return nil, config.RootErrorf("catalog.contents", "%d users × %d contents is over the limit of %d pairs for planning; use fewer", len(l.users), l.contents, maxDemandPairs)
	}
	var weights []float64
	for rank := uint32(1); int(rank) <= l.contents && l.ranks.Probability(rank) > 0; rank++ {
		weights = append(weights, l.ranks.Probability(rank))
	}
	demands := make([]Demand, len(l.users))
	var contents []ContentID
	for user, node := range l.users {
		if user == 0 || l.orders != nil {
			contents = make([]ContentID, len(weights))
			for i := range contents {
				contents[i] = l.content(user, uint32(i+1))
			}
		}
		demands[user] = Demand{node, contents, weights}
	}
	return demands, nil
}
