package energy

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/icnsim/icnsim/internal/plan"
	"github.com/icnsim/icnsim/topology"
)

// Schedule is how the annealing of one content cools. Temperatures are in joules.
type Schedule struct {
	Start, End, Cooling float64
	// Chain is the number of flips tried at each temperature.
	Chain int
}

// GSAC is the paper's Algorithm 1: it anneals the copies of each content in
// turn, within what the more requested ones have left.
//
// It departs from the paper's text in three ways. The chain starts afresh at
// each temperature. A flow that can reach no copy goes to a producer. Less
// overflow beats less energy.
func GSAC(ctx context.Context, problem *plan.Problem, rules Rules, schedule Schedule) (*plan.Plan, error) {
	random := problem.Streams.Rand("gsac")
	return planWith(ctx, problem, rules, func(m *model) ([]choice, error) {
		return m.inTurn(ctx, func(free *ledger, c *content) choice {
			copies := schedule.anneal(ctx, random, free, c)
			free.book(c, choice{copies: copies}, take)
			return choice{copies, free.routeNearest(c, copies)}
		})
	})
}

// anneal returns the best copies that it met, and leaves the ledger as it was. It stops short if ctx ends.
func (s Schedule) anneal(ctx context.Context, random *rand.Rand, free *ledger, c *content) []topology.NodeID {
	open := free.roomFor(c)
	if len(open) == 0 {
		return nil
	}
	holds := make([]bool, len(free.storage))
	for _, node := range open {
		holds[node] = random.IntN(2) == 1
	}
	state := newFlipper(free, c, holds)
	defer state.close()
	current := state.score()
	best, bestCopies := current, state.copies(nil)
	for temperature := s.Start; temperature >= s.End; temperature *= s.Cooling {
		for step := range s.Chain {
			if step%256 == 0 && ctx.Err() != nil {
				return nil
			}
			state.flip(open[random.IntN(len(open))])
			next := state.score()
			if rise := next.minus(current); rise > 0 && random.Float64() >= math.Exp(-rise/temperature) {
				state.undo()
				continue
			}
			if current = next; current.minus(best) < 0 {
				best, bestCopies = current, state.copies(bestCopies[:0])
			}
		}
	}
	return bestCopies
}

type score struct {
	overflow int
	energy   float64
}

// minus is the rise in energy from another score, or infinite if their overflow differs.
func (s score) minus(other score) float64 {
	if s.overflow != other.overflow {
		return math.Inf(s.overflow - other.overflow)
	}
	return s.energy - other.energy
}
