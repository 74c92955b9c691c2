// Package lp solves linear programs exactly:
//
//	minimise    Cost . x
//	subject to  Min <= (row . x) <= Max   for each row,
//	            Min <= x <= Max.
//
// The data and the answers are rational numbers of any size, and there are no
// tolerances. Each outcome comes with a proof that a few inner products verify:
// dual prices for an optimum, prices that add the rows up to a contradiction,
// or a ray along which the cost falls for ever.
//
// [Solve] takes the rows as a list. If there are too many to list, [Minimize]
// and [Decompose] ask an [Oracle] for those they need. [FromDirections] makes one
// of an oracle that gives only a direction.
//
// The solver is meant for programs of up to some thousands of rows. For larger
// ones, and where an approximate answer will do, a floating-point solver is the
// better tool.
//
// The package also holds what the whole module shares: the errors, [ReadJSON],
// and [Ints] and [Matrix] for writing big integers.
//
// "The paper" is Shmuel Onn's "Huge tables and multicommodity flows are
// fixed-parameter tractable via unimodular integer Carathéodory".
package lp
