// Icnsim simulates information-centric networks, packet by packet.
package main

import "github.com/icnsim/icnsim/cmd/icnsim/cli"

func main() { cli.Main() }
