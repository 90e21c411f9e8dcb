package policy_test

import (
	"fmt"

	"github.com/icnsim/icnsim/cache"
	"github.com/icnsim/icnsim/forwarding"
	"github.com/icnsim/icnsim/policy"
)

// everyOther stores at the first cache below the serving node, the third, and so on.
type everyOther struct{}

func (everyOther) Admit(_ *policy.Router, _ *forwarding.Interest, data *forwarding.Data) bool {
	data.Tag.Count++
	return data.Tag.Count%2 == 1
}

// A module keeps what it knows of a path in the packets' tags.
func ExampleModule() {
	var module policy.Module = everyOther{}
	interest, data := forwarding.Interest{Name: 1}, forwarding.Data{Name: 1, Size: 1}
	for range 3 {
		fmt.Println(module.Admit(&policy.Router{Store: cache.NewStore(10, nil)}, &interest, &data))
	}
	// Output:
	// true
	// false
	// true
}
