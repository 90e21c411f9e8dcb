package policy

import "github.com/icnsim/icnsim/policy/internal/placement"

func init() {
	Register("plan", "Load a placement that solve saved or your own optimiser made, and check it", savedPlan{File: placement.File{Origin: true}})
}

type savedPlan struct {
	static
	placement.File
}
