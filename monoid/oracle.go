package monoid

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/limit"
	"github.com/unimod/unimod/internal/linear/oracle"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/split/peel"
	"github.com/unimod/unimod/lp"
)

// An Oracle presents a polyhedron P that has a vertex and is decomposable: each
// integer point of nP is a sum of n integer points of P.
//
// It must keep the promises of an [lp.Oracle], and has the same freedom with
// what it is given and what it returns.
type Oracle interface {
	lp.Oracle

	// Split returns n integer points of P that add up to x. It is only called
	// with x/n in P and with 1 <= n <= Dim(), so it may take time for each point.
	Split(ctx context.Context, x []*big.Int, n int) ([][]*big.Int, error)
}

// DecomposeOracle writes target as a sum of as few integer points of the
// oracle's polyhedron as possible. There are at most 2*o.Dim()+1 terms, with
// distinct points and positive counts. A target of 0 is the sum of no points.
// Every number of the result is the caller's own.
//
// This is Theorem 2.4 of the paper. It finds the least n with target/n in the
// polyhedron (Lemmas 2.1 and 2.2), writes that mean with vertices (Proposition
// 2.3), takes each vertex a whole number of times, and leaves the few summands
// that remain to one call of Split. The number of calls of Separate has a bound
// that does not depend on the target.
//
// If there is no such n, the error is an [lp.InfeasibleError] that names the rows
// in conflict. Each point of the result has been accepted by Separate. If the
// oracle is caught breaking a promise, with a fractional vertex or a wrong split
// for instance, the error is an [lp.ErrInvalid] that says what it did.
func DecomposeOracle(ctx context.Context, o Oracle, target []*big.Int) ([]Term, error) {
	terms, err := halt.Run(ctx, func(m *halt.Meter) ([]Term, error) {
		if o == nil {
			return nil, fault.Invalid("the oracle is nil")
		}
		dim := o.Dim()
		a, err := readPoint(m, "target", target, dim)
		if err != nil || num.AllZero(a) {
			return nil, err
		}
		set := oracle.New(m, dim, func(x []*big.Rat, reject oracle.Reject) error {
			r, err := o.Separate(ctx, x)
			if r != nil && err == nil {
				reject(r.Index, r.Coef, r.Min, r.Max)
			}
			return err
		})
		t := theorem{meter: m, set: set, left: a}
		if err := t.decompose(ctx, o); err != nil {
			return nil, err
		}
		return t.terms(), nil
	})
	return terms, fault.In("monoid", err)
}

// theorem is the state of the proof of Theorem 2.4.
type theorem struct {
	meter *halt.Meter
	set   *oracle.Polyhedron

	points [][]num.Int
	counts []num.Int
	left   []num.Int // the target less what has been taken
	n      num.Int   // the number of summands still to take
}

func (t *theorem) decompose(ctx context.Context, o Oracle) error {
	least, whyNot := t.set.LeastCount(t.left)
	if whyNot != "" {
		return &lp.InfeasibleError{Reason: whyNot}
	}
	t.n = least
	if t.n.Eq(num.One) {
		t.take(t.left, num.One)
		return nil
	}
	c, err := t.set.Combine(oracle.Join(t.left, t.n))
	if err != nil {
		return err
	}
	for k, v := range c.Vertices {
		if !v.Weight().Eq(num.One) {
			return fault.Invalid("the oracle's polyhedron is not decomposable: it has the fractional vertex %s", t.set.Show(v))
		}
		t.take(v.Vector().Num, c.Weights.Num[k].FloorDiv(c.Weights.Den))
	}
	n, _ := t.n.Word()
	switch {
	case n > 0:
		return t.split(ctx, o, int(n))
	case !num.AllZero(t.left):
		return t.recede()
	}
	return nil
}

// take adds count copies of point to the answer, or removes some.
func (t *theorem) take(point []num.Int, count num.Int) {
	k := slices.IndexFunc(t.points, func(p []num.Int) bool {
		t.meter.Spend(len(p))
		return slices.EqualFunc(p, point, num.Int.Eq)
	})
	if k < 0 {
		k, t.points, t.counts = len(t.points), append(t.points, point), append(t.counts, num.Int{})
	}
	t.counts[k], t.n = t.counts[k].Add(count), t.n.Sub(count)
	left := make([]num.Int, len(point))
	for j, x := range point {
		left[j] = t.left[j].Sub(t.meter.Made(count.Mul(x)))
	}
	t.left = left
}

// recede ends the proof where the vertices use up all summands. What is left is
// then in the recession cone, and one copy of a vertex carries it.
func (t *theorem) recede() error {
	t.take(t.points[0], num.Of(-1))
	if x := oracle.Join(t.left, num.One); !t.set.Contains(x) {
		return fault.Invalid("the oracle's Separate rejects %s, on a ray that it accepted", t.set.Show(x))
	}
	t.take(t.left, num.One)
	return nil
}

// split ends the proof where n > 0 summands remain.
func (t *theorem) split(ctx context.Context, o Oracle, n int) error {
	question := make([]*big.Int, len(t.left))
	for j, x := range t.left {
		question[j] = t.meter.Made(x).Big()
	}
	sum := oracle.Join(t.left, num.One)
	call := func() string { return fmt.Sprintf("the oracle's Split of %s into %d", t.set.Show(sum), n) }
	t.meter.Poll()
	answer, err := o.Split(ctx, question, n)
	t.meter.Poll()
	if err != nil {
		return oracle.Failure("Split", err)
	}
	if len(answer) != n {
		return fault.Invalid("%s returned %d points", call(), len(answer))
	}
	// All are copied before the oracle runs again.
	points := make([][]num.Int, n)
	for k := range points {
		points[k], err = readPoint(t.meter, fmt.Sprintf("points[%d]", k), answer[k], len(t.left))
		if err != nil {
			return fmt.Errorf("%s: %w", call(), err)
		}
	}
	for _, point := range points {
		t.take(point, num.One)
	}
	if !num.AllZero(t.left) {
		return fault.Invalid("%s returned points that do not add up: they fall short by %s", call(), t.set.Show(oracle.Join(t.left, num.One)))
	}
	for k, point := range points {
		if x := oracle.Join(point, num.One); !t.set.Contains(x) {
			return fault.Invalid("%s returned points[%d] = %s, which violates the row %s", call(), k, t.set.Show(x), t.set.LastRow())
		}
	}
	return nil
}

func (t *theorem) terms() []Term {
	var terms []peel.Term
	bytes := 0.0
	for k, point := range t.points {
		if t.counts[k].IsZero() {
			continue
		}
		terms = append(terms, peel.Term{Count: t.counts[k], Point: point})
		t.meter.Spend(len(point))
		for _, x := range point {
			bytes += float64(x.BigBytes())
		}
	}
	t.meter.ReserveBytes("the decomposition", bytes)
	return publish(t.meter, terms)
}

// readPoint checks and copies the named vector.
func readPoint(m *halt.Meter, name string, v []*big.Int, dim int) ([]num.Int, error) {
	if len(v) != dim {
		return nil, fault.Invalid("%s has %d entries but the oracle's Dim is %d", name, len(v), dim)
	}
	point := make([]num.Int, dim)
	for j, x := range v {
		switch {
		case x == nil:
			return nil, fault.Invalid("%s[%d] is nil", name, j)
		case limit.TooLong(x):
			return nil, limit.Long(fmt.Sprintf("%s[%d]", name, j))
		}
		m.Spend(1)
		point[j] = num.FromBig(x)
	}
	m.ReserveCopy(name, point)
	for j, x := range v {
		point[j] = m.Made(num.Copy(x))
	}
	return point, nil
}
