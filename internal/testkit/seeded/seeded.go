// Package seeded makes property tests repeatable. A test package imports it for
// its side effect, which fixes the seed unless -rapid.seed gives another.
package seeded

import (
	"flag"

	_ "pgregory.net/rapid" // registers the flag
)

func init() {
	if seed := flag.Lookup("rapid.seed"); seed.Value.String() == "0" {
		if err := seed.Value.Set("1"); err != nil {
			panic(err)
		}
	}
}
