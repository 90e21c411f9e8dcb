package energy

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/icnsim/icnsim/internal/plan"
	"github.com/icnsim/icnsim/workload"
)

// DefaultRounds is the usual length of [Refined]'s search.
const DefaultRounds = 200

// The constants of the search. Tariffs are measured against what a hop costs.
const (
	firstStep     = 0.3 // how far a round moves a price; it falls to zero over the rounds
	openFine      = 0.2 // the fine on an overdraft while prices are being found
	settleSweeps  = 30
	attemptFactor = 3 // each new attempt cares this much less for energy, and more for fitting
)

// Refined revisits the contents in turn, and lets each choose its cheapest
// copies and paths while storage and links carry prices: a Lagrangian relaxation
// of the two limits, with a small fine on overdrafts to damp it. Every few rounds
// it settles a copy of the state into a plan that fits, and it keeps the best.
func Refined(ctx context.Context, problem *plan.Problem, rules Rules, rounds int) (*plan.Plan, error) {
	return planWith(ctx, problem, rules, func(m *model) ([]choice, error) { return m.refine(ctx, rounds) })
}

// refinement is the best plan so far. It always fits the storage, and the links if any plan met did.
type refinement struct {
	*model
	random         *rand.Rand
	best           []choice
	excess, energy float64
	// settleEvery is in rounds.
	settleEvery int
}

// state is a plan that may overdraw, booked in its market.
type state struct {
	market
	choices []choice
}

func (m *model) refine(ctx context.Context, rounds int) ([]choice, error) {
	start, err := m.inTurn(ctx, packNearest)
	if err != nil || len(start) == 0 {
		return start, err
	}
	r := &refinement{model: m, random: m.Streams.Rand("gsac-refined"), excess: math.Inf(1)}
	// A large problem gets fewer tries: each costs more, and one copy matters less.
	size := 1 + countWants(foreseen(m.Problem))*len(sites(m.Problem))
	r.settleEvery = max(10, size/5_000)
	storage, links := m.scales()
	for range min(1+100_000/size, 6) {
		s := r.newState(start, make([]tariff, len(m.Capacity)), make([]tariff, len(m.bandwidth)))
		r.note(s)
		if r.negotiate(ctx, s, rounds, storage, links); r.excess == 0 {
			break
		}
		storage.price *= attemptFactor
		links.price *= attemptFactor
	}
	return r.best, ctx.Err()
}

// scale is the typical amount that a content takes of a resource, and a price
// at which that amount costs about as much as a hop.
type scale struct{ amount, price float64 }

func (m *model) scales() (storage, links scale) {
	var energy, size, rate float64
	for _, c := range m.contents {
		energy, size, rate = energy+max(c.hopEnergy, c.copyEnergy), size+float64(c.size), rate+c.rate
	}
	energy, rate, n := cmp.Or(energy, 1), cmp.Or(rate, 1), float64(len(m.contents))
	return scale{size / n, energy / size}, scale{rate / n, energy / rate}
}

// reprice is a subgradient step. Steps grow with the price, so that a very scarce resource finds its own soon.
func reprice[T workload.Size | float64](tariffs []tariff, free []T, s scale, step float64) {
	for i := range tariffs {
		t := &tariffs[i]
		shortage := min(max(-float64(free[i])/s.amount, -1), 1)
		t.price = max(0, t.price+step*shortage*(s.price+t.price/3))
		t.fine = openFine * (s.price + t.price/3)
	}
}

func raiseFines[T workload.Size | float64](tariffs []tariff, free []T) {
	for i := range tariffs {
		if free[i] < 0 {
			tariffs[i].fine *= 2
		}
	}
}

func (r *refinement) newState(choices []choice, storage, links []tariff) *state {
	s := &state{market{free: r.newLedger(), storage: slices.Clone(storage), links: slices.Clone(links)}, slices.Clone(choices)}
	for i, ch := range choices {
		s.free.book(&r.contents[i], ch, take)
	}
	return s
}

func (r *refinement) negotiate(ctx context.Context, s *state, rounds int, storage, links scale) {
	for left := rounds; left > 0 && ctx.Err() == nil; left-- {
		step := firstStep * float64(left) / float64(rounds)
		reprice(s.storage, s.free.storage, storage, step)
		reprice(s.links, s.free.bandwidth, links, step)
		changed := r.sweep(ctx, s)
		if fits := r.note(s); fits && !changed && s.unpriced() {
			return // no limit binds, so no later round would differ
		}
		if left%r.settleEvery == 1 {
			r.settle(ctx, r.newState(s.choices, s.storage, s.links), storage, links)
		}
	}
}

func (s *state) unpriced() bool {
	priced := func(t tariff) bool { return t.price > 0 }
	return !slices.ContainsFunc(s.storage, priced) && !slices.ContainsFunc(s.links, priced)
}

// settle doubles the fines on what is overdrawn until all fits. Then it drops
// the prices, so that contents move into the room that is left.
func (r *refinement) settle(ctx context.Context, s *state, storage, links scale) {
	for sweeps := 0; sweeps < settleSweeps && !r.note(s); sweeps++ {
		raiseFines(s.storage, s.free.storage)
		raiseFines(s.links, s.free.bandwidth)
		r.sweep(ctx, s)
	}
	// Flows may overflow, but a store cannot, so its fine is far the greater.
	s.storage = slices.Repeat([]tariff{{fine: 1e15 * storage.price}}, len(s.storage))
	s.links = slices.Repeat([]tariff{{fine: 1e9 * links.price}}, len(s.links))
	for range settleSweeps {
		if !r.sweep(ctx, s) {
			break
		}
	}
	r.note(s)
}

// sweep lets each content reconsider once, in random order. It stops short if ctx ends.
func (r *refinement) sweep(ctx context.Context, s *state) (changed bool) {
	for _, i := range r.random.Perm(len(s.choices)) {
		if ctx.Err() == nil && s.reconsider(&r.contents[i], &s.choices[i]) {
			changed = true
		}
	}
	return changed
}

// note keeps the state's plan if it is the best so far.
func (r *refinement) note(s *state) (fits bool) {
	if slices.Min(s.free.storage) < 0 {
		return false
	}
	var excess, energy float64
	for _, free := range s.free.bandwidth {
		excess += max(0, -free)
	}
	for i, ch := range s.choices {
		caching, transport := r.contents[i].energy(ch)
		energy += caching + transport
	}
	if excess < r.excess || excess == r.excess && energy < r.energy {
		r.best, r.excess, r.energy = slices.Clone(s.choices), excess, energy
	}
	return excess == 0
}
