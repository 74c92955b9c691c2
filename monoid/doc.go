// Package monoid writes a vector as a sum of integer points of a polyhedron, or
// shows that it is no such sum. The points may be far too many to list, and the
// summands too: an answer is a few distinct points, each with its count.
//
// This is the monoid decomposition, or integer Carathéodory, problem of Section
// 2 of the paper, Shmuel Onn's "Huge tables and multicommodity flows are
// fixed-parameter tractable via unimodular integer Carathéodory". It is NP-hard
// in general. This package solves it for
//
//   - a polyhedron given by a totally unimodular matrix, or a projection of one,
//     with [Decompose];
//   - a polyhedron given by any matrix, as in cutting stock, with [DecomposeAny],
//     whose worst case is exponential;
//   - a polyhedron known only through an [Oracle] that can split small sums,
//     with [DecomposeOracle].
//
// Typical uses are to split a week's lessons into periods, a matrix of chances
// into a lottery over assignments, or a flow into equal shipments.
package monoid
