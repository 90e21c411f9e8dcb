package forwarding

func init() {
	Register("best-route", "Forward on the cheapest route to a producer, looking in every cache on the way", bestRoute{})
}

type bestRoute struct{}

func (bestRoute) Build(Env) (Strategy, error) { return Strategy{}, nil }
