package cli_test

import "github.com/icnsim/icnsim/cmd/icnsim/cli"

// A program registers its plug-ins in init functions, and its main function is this one line.
// It ends the process, so docs/own-policy has the example that tests run.
func ExampleMain() {
	cli.Main()
}
