package policy

import (
	"github.com/icnsim/icnsim/internal/plan"
	"github.com/icnsim/icnsim/policy/internal/energy"
)

// deliveryOption is how the energy model counts requests.
type deliveryOption struct {
	Delivery string `key:"delivery" enum:"multicast,unicast" doc:"in a plan, multicast sends one flow for all of a node's requests for a content, and unicast one for each"`
}

var defaultDelivery = deliveryOption{"multicast"}

func (o deliveryOption) unicast() bool { return o.Delivery == "unicast" }

// energyOptions are the options that all the planners of the energy model have.
type energyOptions struct {
	static
	deliveryOption
	Paths int `key:"paths" min:"1" max:"100" doc:"how many of the shortest loop-free paths to each copy or server may be used"`
}

var defaultEnergy = energyOptions{deliveryOption: defaultDelivery, Paths: 5}

func (o energyOptions) rules() energy.Rules {
	return energy.Rules{Unicast: o.unicast(), Paths: o.Paths}
}

func (o energyOptions) Check(p *plan.Problem) error { return o.rules().Check(p) }
