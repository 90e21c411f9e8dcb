package metric

// The metrics of static placements and of the DC method.
var (
	ObjectivePerRequest = Define(Info{"objective_per_request", "Transport cost of a request", "unit hops", Lower, "a placement's objective over the sum of the demand's weights; in a replay at unit prices, cost_total / requests tends to it"})
	UnrefinedObjective  = Define(Info{"unrefined_objective", "Objective before the search", "", Lower, "the cost of the placement that the exchange search started from"})
	BinaryDistance      = Define(Info{"binary_distance", "Distance from binary", "", Lower, "the mean of min(x, 1−x) over the DC method's last placement variables"})
	KKTResidual         = Define(Info{"kkt_residual", "KKT residual", "", Lower, "the largest that any DC subproblem ended with"})
	NewtonSteps         = Define(Info{"newton_steps", "Newton steps", "", Lower, "the mean over the DC subproblems"})
	NewtonBound         = Define(Info{"newton_bound", "Newton steps by formula (13)", "", Neither, "the DC paper's worst case for one subproblem, with its constant taken as 1"})
	ArithmeticBound     = Define(Info{"arithmetic_bound", "Operations by formula (12)", "", Neither, "the DC paper's worst case for one subproblem, with its constant taken as 1"})
)
