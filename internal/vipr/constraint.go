// Package vipr writes certificates in the VIPR 1.1 format (Cheung, Gleixner and Steffy, "Verifying
// integer programming results", 2017).
//
// A certificate states a [Program], and derives one [Constraint] from others until the last is its
// claim. A derived constraint points to those that it follows from. So a search may derive all it
// likes, and only what the claim rests on is kept and written.
package vipr

import (
	"slices"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// A Form is a linear form in the variables of a Program.
type Form = sparse.Vector[num.Int]

// FormOf returns the form with the given coefficients. Unlike [sparse.Nonzeros], it suits millions.
func FormOf(m *halt.Meter, coefficients []num.Int) Form {
	f := make(Form, 0, len(coefficients))
	for j, a := range coefficients {
		if m.Spend(4); !a.IsZero() {
			f.Append(j, a)
		}
	}
	return f
}

// A sense is the relation of a constraint, as the format spells it.
type sense byte

const atLeast, atMost, equal sense = 'G', 'L', 'E'

// A Constraint compares a form with RHS. It is stated, assumed or derived.
type Constraint struct {
	RHS num.Int

	form   Form
	sense  sense
	number int     // in the certificate, plus 1; 0 until it has a place there
	reason *reason // nil if it is stated
}

// A Term is a multiple of a constraint. The factor is positive for a lower bound and negative for an
// upper one, so terms add up to a lower bound.
type Term struct {
	*Constraint
	Times num.Int
}

// A reason is a rule of the format with its arguments.
type reason struct {
	rule    string
	terms   []Term
	divisor num.Int // of their factors
	rest    []Term  // see Sum
}

// Split returns the assumptions that a form is at most some value, and that it is more.
func Split(form Form, value num.Int) (down, up *Constraint) {
	assumed := &reason{rule: "asm"}
	return &Constraint{RHS: value, form: form, sense: atMost, reason: assumed},
		&Constraint{RHS: value.Add(num.One), form: form, sense: atLeast, reason: assumed}
}

// Unsplit returns ifUp without the assumptions down and up, which come from one Split. Under down
// ifDown must be a contradiction.
func Unsplit(ifDown, down, ifUp, up *Constraint) *Constraint {
	terms := []Term{{Constraint: ifDown}, {Constraint: down}, {Constraint: ifUp}, {Constraint: up}}
	return &Constraint{RHS: ifUp.RHS, form: ifUp.form, sense: ifUp.sense, reason: &reason{rule: "uns", terms: terms}}
}

// Sum returns the sum of some terms, whose forms must cancel those of the rest. Without a rest,
// that is a contradiction if its RHS is positive.
func Sum(m *halt.Meter, terms, rest []Term) *Constraint {
	return &Constraint{RHS: RHS(m, terms), sense: atLeast, reason: &reason{"lin", terms, num.One, rest}}
}

// Bound returns the bound on a form that some terms prove, whose own forms must add up to divisor
// times that form. It is rounded, and is an upper bound if the divisor is negative.
func Bound(m *halt.Meter, form Form, terms []Term, divisor num.Int) *Constraint {
	sum := RHS(m, terms)
	c := &Constraint{RHS: sum.CeilDiv(divisor.Abs()), form: form, sense: atLeast, reason: &reason{rule: "lin", terms: terms, divisor: divisor}}
	if divisor.Sign() < 0 {
		c.RHS, c.sense = c.RHS.Neg(), atMost
	}
	if c.RHS.Mul(divisor).Eq(sum) {
		return c
	}
	c.reason.rule = "rnd"
	if !slices.ContainsFunc(terms, func(t Term) bool { return t.sense != equal }) { // an equation cannot be rounded
		c.reason.terms = []Term{{Sum(m, terms, []Term{{c, divisor.Neg()}}), num.One}}
	}
	return c
}

// RHS returns the right-hand side of the sum of some terms.
func RHS(m *halt.Meter, terms []Term) (sum num.Int) {
	for _, t := range terms {
		m.Spend(2)
		if !t.RHS.IsZero() {
			sum = sum.Add(m.Made(t.RHS.Mul(t.Times)))
		}
	}
	return sum
}

// Combine returns the sum of the given multiples of some forms.
func Combine(m *halt.Meter, multiples sparse.Vector[num.Int], form func(at int) Form) Form {
	all := make(Form, 0, len(multiples))
	for _, times := range multiples {
		for _, e := range form(times.At) {
			all.Append(e.At, m.Made(e.Value.Mul(times.Value)))
		}
	}
	slices.SortFunc(all, func(a, b sparse.Entry[num.Int]) int {
		m.Spend(4)
		return a.At - b.At
	})
	sum := all[:0]
	for _, e := range all {
		if last := len(sum) - 1; last >= 0 && sum[last].At == e.At {
			e.Value, sum = e.Value.Add(sum[last].Value), sum[:last]
		}
		if !e.Value.IsZero() {
			sum = append(sum, e)
		}
	}
	return sum
}
