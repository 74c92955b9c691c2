// Package shapes sweeps the entry points with random problems of tens to some ten thousand
// cells. Those are too large for brute force, and reach code that small problems never do.
//
// Each problem is built around a planted answer. It is solved as it stands, in another form that
// has the same answer, and with optional methods of the engine switched off. Every solution is
// verified, and the answers must not contradict each other or the planted one. A watchdog catches
// a call that ignores its context. Where the entry point can write a certificate, that is checked too.
//
// A plain go test runs a quick sample. This is a long run:
//
//	go test ./internal/testkit/shapes -run Sweep -v -timeout 0 -shapes.count 100 -shapes.limit 200ms -shapes.off 99 -shapes.slow
//
// The flags are:
//
//	-shapes.seed 1      the first seed
//	-shapes.count 3     the number of seeds, each of which gives one problem of every shape
//	-shapes.limit 30ms  the deadline of each call
//	-shapes.off 1       how many methods to switch off for each problem, one at a time
//	-shapes.slow        list the calls that reach it, and how late they return
//
// A pattern such as -run Sweep/round selects shapes, and a failure prints the command that
// repeats it. The problems are NP-hard, so a call that stops at its deadline does not fail.
// The cost and the bound that it has reached are compared like any others.
//
// The same flags select the problems for which a benchmark prints what each method spent and found:
//
//	go test ./internal/testkit/shapes -run '^$' -bench Trace/flow -benchtime 1x -shapes.limit 2s
//
// To add a shape, write a function that draws a problem, and give it a line in shapes.go.
package shapes
