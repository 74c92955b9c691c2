package lp

import (
	"context"
	"math/big"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/simplex"
)

// A Problem is a linear program over len(Cost) variables.
type Problem struct {
	// Cost is minimised. A nil entry is 0.
	Cost []*big.Rat

	Rows []Row

	// Min and Max bound the variables. A nil entry, or an empty slice, is no
	// bound: a variable may be negative unless Min says otherwise.
	Min, Max []*big.Rat
}

// A Row is the constraint
//
//	Min <= Coef[0]*x[Index[0]] + Coef[1]*x[Index[1]] + ... <= Max.
//
// The indices come in any order, and the coefficients of one that repeats add
// up. A nil Min or Max is no bound, and equal ones make an equation.
type Row struct {
	Index    []int
	Coef     []*big.Rat
	Min, Max *big.Rat
}

// A Solution is an optimal point and the proof that it is one.
type Solution struct {
	// X has the value of each variable.
	X []*big.Rat

	// Dual has the price of each row: positive only if X meets the row's Min, and
	// negative only if it meets its Max. The reduced costs, which are Cost minus
	// the rows times their prices, relate to the variables' bounds in the same way.
	Dual []*big.Rat

	// Value is Cost . X.
	Value *big.Rat
}

// Solve returns an optimal solution of p. If each variable has a bound, that is
// a vertex. Rows may be empty, repeated or dependent.
//
// If there is no optimum, the error is an [*InfeasibleError] or an
// [*UnboundedError]. Whichever of the three proofs applies is checked in exact
// arithmetic before Solve returns. [ErrLimit] means that the work would not fit
// in memory, or would need numbers of more than 400,000 digits.
func Solve(ctx context.Context, p Problem) (*Solution, error) {
	s, err := halt.Run(ctx, func(m *halt.Meter) (*Solution, error) {
		model, err := newModel(m, p)
		if err != nil {
			return nil, err
		}
		return model.answer(simplex.Solve(m, &model.Program, nil))
	})
	return s, fault.In("lp", err)
}
