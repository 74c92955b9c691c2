package lp

import (
	"math/big"

	"github.com/unimod/unimod/internal/fault"
)

// Every package of this module reports failure with these errors. Test for
// them with [errors.Is].
var (
	// ErrInvalid means that the input is malformed: it has a wrong shape, a nil
	// where a number is required, or a negative count, line sum, supply or demand.
	ErrInvalid = fault.ErrInvalid

	// ErrInfeasible means that there is provably no solution. See [InfeasibleError].
	ErrInfeasible = fault.ErrInfeasible

	// ErrUnbounded means that solutions exist at ever lower cost. See [UnboundedError].
	ErrUnbounded = fault.ErrUnbounded

	// ErrLimit means that the input or its answer is too large to handle. It
	// says nothing of whether a solution exists.
	ErrLimit = fault.ErrLimit
)

// An InfeasibleError is an [ErrInfeasible] that says why.
type InfeasibleError struct {
	// Reason is the cause, in the words of the problem. It is never empty.
	Reason string

	// Prices is a Farkas certificate: it proves that not even a fractional solution
	// exists. It is nil if one does, and may be nil if the cause is one empty type or
	// one crossed pair of bounds. What it prices depends on the package:
	//
	//   - lp: the rows. No x within the variables' bounds lifts the priced sum of
	//     the rows to the least value that the rows' own bounds permit.
	//   - nfold and table: Total, row by row. Its price is more than all types
	//     together can reach. With a Link, a brick x is worth the price of Link x. With
	//     a matrix that is not totally unimodular, only the integer bricks count.
	//   - flow: Supply, in the same way, or with Surplus any shipment within Capacity.
	//     No price is then positive.
	//   - tu and monoid: nothing. Reason names the bounds that conflict, or from
	//     DecomposeAny says whether fractional summands would do.
	//   - multiway: nothing. Reason names the margins that conflict.
	Prices []*big.Rat
}

// Error returns the Reason.
func (e *InfeasibleError) Error() string { return e.Reason }

// Unwrap returns [ErrInfeasible].
func (e *InfeasibleError) Unwrap() error { return ErrInfeasible }

// An UnboundedError is an [ErrUnbounded] with its proof: Point is a solution,
// and so is Point plus any multiple k >= 0 of Ray, at a cost that falls with k.
type UnboundedError struct {
	Point, Ray []*big.Rat
}

// Error says that the cost has no minimum.
func (e *UnboundedError) Error() string { return "the cost falls without bound" }

// Unwrap returns [ErrUnbounded].
func (e *UnboundedError) Unwrap() error { return ErrUnbounded }
