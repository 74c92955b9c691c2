// Package compare times the library against CBC, HiGHS, SCIP and Z3, the peers, on generated
// problems, and checks every answer exactly. It runs as two benchmarks. Compare has tables,
// flows, cutting stock and multiway jobs, and Families has textbook models with random costs:
//
//	go test ./internal/testkit/compare -run '^$' -bench Compare -timeout 0
//	go test ./internal/testkit/compare -run '^$' -bench Families -timeout 0
//
// These flags may follow:
//
//	-limit 10s  the time that a solver has for a case
//	-seed 1     the seed from which the cases are generated
//	-write      update the tables in benchmarks.md, and layers.svg
//	-docs DIR   where those files are, if not in the project's docs
//
// A pattern such as -bench Compare/flow selects cases. The peers are the executables cbc,
// highs, scip and z3, and one that is not on PATH is left out. Z3 gets only the cases
// whose numbers are too long for floating point.
//
// The library gets the whole problem and writes out its answer. A peer gets an integer
// program. If the bricks are totally unimodular, that has one block of variables for each
// type, which the peer need not split. Its time is that of the process. Writing its input
// and checking an answer are not timed.
package compare
