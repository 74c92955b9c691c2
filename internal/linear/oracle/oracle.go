// Package oracle works with a polyhedron that is known only through a
// separation oracle, as in Section 2 of the paper.
//
// All of it is in homogeneous coordinates. A Point (x, w) with w > 0 stands for
// x/w, and one with w = 0 for the direction x. Each side of a row becomes a
// half-space h.(x, w) >= 0, so one test serves both points and directions.
//
// The oracle's answers are checked as far as they can be, and its rows are
// remembered. It is only asked about points that satisfy all of them.
package oracle

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/limit"
	"github.com/unimod/unimod/internal/linear/frac"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// A Point is a vector in homogeneous coordinates. It is never written to.
type Point []num.Int

// Join returns the Point (x, w).
func Join(x []num.Int, w num.Int) Point { return append(slices.Clip(x), w) }

// Weight returns the last coordinate.
func (x Point) Weight() num.Int { return x[len(x)-1] }

// Vector returns the point that x stands for. Its weight must be positive.
func (x Point) Vector() frac.Vector { return frac.Vector{Num: x[:len(x)-1], Den: x.Weight()} }

// A Separator asks an lp.Oracle about x, and calls reject if that returns a row.
type Separator func(x []*big.Rat, reject Reject) error

// A Reject takes the fields of an lp.Row.
type Reject func(index []int, coef []*big.Rat, lo, hi *big.Rat)

// A Polyhedron is an oracle and what it has said so far. If the oracle fails or
// misbehaves, its methods stop the meter with an error that says how.
type Polyhedron struct {
	// Rows are those that the oracle has returned, in order.
	Rows []simplex.Row

	meter    *halt.Meter
	sum      frac.Summer
	dim      int
	separate Separator
	reader   *simplex.Reader
	halves   []sparse.Vector[num.Int] // w >= 0, and then the sides of the Rows
	columns  []sparse.Vector[num.Int] // of the halves
	inside   []Point                  // what the oracle has accepted
}

// New returns the polyhedron of an oracle over dim variables.
func New(m *halt.Meter, dim int, separate Separator) *Polyhedron {
	const bytesPerVariable = 768 // in the few vectors that are alive at once, and in a question
	m.Reserve("the oracle's space", dim, bytesPerVariable)
	p := &Polyhedron{
		meter: m, sum: frac.Summer{Meter: m}, dim: dim, reader: simplex.NewReader(m, dim),
		separate: separate, columns: make([]sparse.Vector[num.Int], dim+1),
	}
	p.addHalf(nil, num.One)
	return p
}

// Contains reports whether the point x is in p. If not, p has a new row that x violates.
func (p *Polyhedron) Contains(x Point) bool {
	ok := p.ask(x)
	if ok {
		p.inside = append(p.inside, x)
	}
	return ok
}

// No number of questions tells a direction that never leaves the polyhedron
// from one that leaves it very late. The paper bounds the numbers in a
// description by Δ, and here the limit on digits is that bound.
const (
	nearBits = 64 // of a first, cheap question, which most rays that end do not pass
	farBits  = limit.Bits + 1
)

// Recedes reports whether d is a direction of the recession cone. If not, p has
// a new row that cuts off part of the ray from x.
func (p *Polyhedron) Recedes(x, d Point) bool {
	ok := p.along(x, d, nearBits) && p.along(x, d, farBits)
	if ok {
		p.inside = append(p.inside, d)
	}
	return ok
}

// along asks about a point on the ray from x in direction d, which lies beyond
// every half-space that the ray leaves and whose numbers have at most that many bits.
func (p *Polyhedron) along(x, d Point, bits int) bool {
	var norm num.Int
	for _, a := range x {
		norm = p.meter.Made(norm.Add(a.Abs()))
	}
	// If h.d <= -1, then h.(x + t d) <= 2^bits * norm - t.
	bits += norm.BitLen()
	p.meter.Reserve("a question to the oracle", len(num.Support(d)), bits/2)
	y := make(Point, len(x))
	for j := range y {
		y[j] = p.meter.Made(x[j].Add(d[j].Lsh(bits)))
	}
	return p.ask(y)
}

// ask puts x to the oracle, and learns the row that comes back, if one does.
func (p *Polyhedron) ask(x Point) (inside bool) {
	question := x.Vector().Rats(p.meter)
	p.meter.Poll()
	inside = true
	err := p.separate(question, func(index []int, coef []*big.Rat, lo, hi *big.Rat) {
		row, err := p.reader.Read(index, coef, lo, hi)
		if err != nil {
			p.meter.Stop(fmt.Errorf("the oracle's Separate returned a bad row for %s: %w", p.Show(x), err))
		}
		p.learnCut(x, row)
		inside = false
	})
	p.meter.Poll()
	p.meter.Stop(Failure("Separate", err))
	return inside
}

// learnCut learns a row that must cut off x, and no point that was accepted.
func (p *Polyhedron) learnCut(x Point, row simplex.Row) {
	sides := p.learn(row)
	violates := func(y Point) bool {
		return slices.ContainsFunc(sides, func(h sparse.Vector[num.Int]) bool { return p.sum.Dot(h, y).Sign() < 0 })
	}
	if !violates(x) {
		p.meter.Stop(fault.Invalid("the oracle's Separate returned the row %s, which the point %s does not violate", p.LastRow(), p.Show(x)))
	}
	if k := slices.IndexFunc(p.inside, violates); k >= 0 {
		p.meter.Stop(fault.Invalid("the oracle's Separate returned the row %s, which cuts off %s, though it accepted that before", p.LastRow(), p.Show(p.inside[k])))
	}
}

// learn records a copy of row and returns its half-spaces.
func (p *Polyhedron) learn(row simplex.Row) []sparse.Vector[num.Int] {
	own := func(a num.Int) num.Int {
		if a.IsInf() {
			return a
		}
		return p.meter.Made(num.FromBig(a.Big()))
	}
	row.Min, row.Max, row.Scale = own(row.Min), own(row.Max), own(row.Scale)
	negated := slices.Clone(row.Entries)
	for k, e := range row.Entries {
		row.Entries[k].Value = own(e.Value)
		negated[k].Value = row.Entries[k].Value.Neg()
	}
	p.Rows = append(p.Rows, row)

	before := len(p.halves)
	if !row.Min.IsInf() {
		p.addHalf(slices.Clone(row.Entries), row.Min.Neg())
	}
	if !row.Max.IsInf() {
		p.addHalf(negated, row.Max)
	}
	return p.halves[before:]
}

func (p *Polyhedron) addHalf(half sparse.Vector[num.Int], constant num.Int) {
	half.Append(p.dim, constant)
	for _, e := range half {
		p.columns[e.At].Append(len(p.halves), e.Value)
	}
	p.halves = append(p.halves, half)
}

// Failure returns the error to report when a method of an oracle returned err.
// It wraps err, unless that would pass for a verdict on the caller's problem.
func Failure(method string, err error) error {
	switch {
	case err == nil:
		return nil
	case errors.Is(err, fault.ErrInfeasible) || errors.Is(err, fault.ErrUnbounded):
		return fault.Invalid("the oracle's %s failed: %v", method, err)
	}
	return fmt.Errorf("the oracle's %s failed: %w", method, err)
}
