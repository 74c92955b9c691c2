// Package unimod is the root of a library that finds huge integer tables,
// multicommodity flows and solutions of n-fold programs exactly, or proves that
// there are none. It builds on Shmuel Onn's "Huge tables and multicommodity flows
// are fixed-parameter tractable via unimodular integer Carathéodory".
//
// This package exports nothing. Import the one for your problem:
//
//   - [github.com/unimod/unimod/table]: a three-way table with given line
//     sums, and the bounds that those sums put on a cell.
//   - [github.com/unimod/unimod/table/multiway]: a table with any labelled
//     axes and margins, as for a synthetic population, controlled rounding or an audit.
//   - [github.com/unimod/unimod/flow]: a plan that ships several commodities
//     to very many consumers.
//   - [github.com/unimod/unimod/nfold]: n-fold integer programs, over a totally
//     unimodular matrix or any other, and Graver bases.
//   - [github.com/unimod/unimod/monoid]: a vector as a sum of integer points
//     of a polyhedron, as in a lottery or in cutting stock.
//   - [github.com/unimod/unimod/tu]: even splits, and a test for total
//     unimodularity.
//   - [github.com/unimod/unimod/lp]: exact linear programs, and the errors
//     that all packages share.
//
// # Conventions
//
// Integers are *big.Int and rationals *big.Rat. A nil bound is no bound, and a nil
// cost is 0. Costs are minimised. Indices start at 0.
//
// No call changes or keeps its input, and no result points into it. Each number of a
// result is the caller's own, and may be changed in place.
//
// Calls are safe side by side, and give the same result on any number of cores.
// One that takes a context returns its error soon after it ends. A search for
// the least cost may then return its best solution too.
//
// "Infeasible" and "optimal" are proved in exact arithmetic, and each solution is
// checked before it is returned. Malformed input is an error, never a panic.
//
// Problems and solutions are plain structs, and encoding/json stores them whole.
// [github.com/unimod/unimod/lp.ReadJSON] also reads them as other languages and
// people write them.
package unimod
