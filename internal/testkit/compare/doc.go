// Package compare times [table.Solve] against CBC, HiGHS and Z3, the peers, on
// generated problems, and checks every answer exactly. It runs as a benchmark:
//
//	go test ./internal/testkit/compare -run '^$' -bench . -timeout 0
//
// These flags may follow:
//
//	-limit 20s  the time that a solver has for a case
//	-seed 1     the seed from which the cases are generated
//	-write      update the table in benchmarks.md, and layers.svg
//	-docs DIR   where those files are, if not in the project's docs
//
// A pattern such as -bench Compare/Latin selects cases. A peer that is not on PATH
// is left out. HiGHS is reached through the first python3 that has SciPy.
//
// The library gets the whole problem and returns its layers. A peer gets the
// compressed integer program, with one block of variables for each type, and need
// not split the blocks into layers. The time of CBC and Z3 is that of the process,
// and the time of HiGHS that of the call to scipy.optimize.milp. Writing a peer's
// input and checking an answer are not timed.
package compare
