package policy

import (
	"context"
	"math"

	"github.com/icnsim/icnsim/internal/config"
	"github.com/icnsim/icnsim/internal/plan"
	"github.com/icnsim/icnsim/policy/internal/energy"
)

func init() {
	Register("gsac", "Precompute copies and paths for low energy by annealing one content at a time (Wang and Friderikos, Algorithm 1)",
		gsac{defaultEnergy, 1e3, 1e-3, 0.8, 200})
}

type gsac struct {
	energyOptions
	StartTemperature float64 `key:"start_temperature" min:"1e-100" max:"1e100" doc:"the paper's T0, in joules"`
	EndTemperature   float64 `key:"end_temperature" min:"1e-100" doc:"the paper's Tend, in joules"`
	Cooling          float64 `key:"cooling" above:"0" max:"0.999999" doc:"the paper's γ: each temperature over the one before"`
	ChainLength      int     `key:"chain_length" min:"1" doc:"the paper's L: the flips tried at each temperature"`
}

func (o gsac) Validate() error {
	const mostFlips = 1e9
	if o.EndTemperature > o.StartTemperature {
		return config.Errorf("end_temperature", "%g is above the start_temperature of %g; lower it", o.EndTemperature, o.StartTemperature)
	}
	temperatures := 1 + math.Log(o.EndTemperature/o.StartTemperature)/math.Log(o.Cooling)
	if flips := temperatures * float64(o.ChainLength); flips > mostFlips {
		return config.Errorf("", "%.3g flips for each content are over the limit of %g; lower chain_length or cooling", flips, mostFlips)
	}
	return nil
}

func (o gsac) Plan(ctx context.Context, p *plan.Problem) (*plan.Plan, error) {
	return energy.GSAC(ctx, p, o.rules(), energy.Schedule{Start: o.StartTemperature, End: o.EndTemperature, Cooling: o.Cooling, Chain: o.ChainLength})
}
