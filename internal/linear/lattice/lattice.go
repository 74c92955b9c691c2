// Package lattice decides whether a vector is an integer combination of given
// ones, and finds a combination with small coefficients.
package lattice

import (
	"context"
	"slices"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

// A Lattice is the set of integer combinations of its generators. It keeps an
// echelon basis, which Euclid's algorithm updates as each generator is added.
type Lattice struct {
	basis      []combination // by leading coordinate; zero where none leads
	relations  [][]num.Int   // a basis of the coefficients that combine to 0
	generators int
	scratch    []num.Int
}

// A combination is a vector with its coefficients on the generators. Those that
// are missing at the end are 0.
type combination struct{ vector, coefficients []num.Int }

// New returns the lattice in dimension d that holds only 0.
func New(d int) *Lattice { return &Lattice{basis: make([]combination, d)} }

// Add adds the generator v.
func (l *Lattice) Add(v []num.Int) {
	c := combination{slices.Clone(v), make([]num.Int, l.generators+1)}
	c.coefficients[l.generators] = num.One
	l.generators++
	for j := range l.basis {
		for b := &l.basis[j]; !c.vector[j].IsZero(); {
			if b.vector == nil {
				*b = c
				return
			}
			c.add(c.vector[j].Quo(b.vector[j]).Neg(), b)
			if !c.vector[j].IsZero() {
				c, *b = *b, c
			}
		}
	}
	l.relations = append(l.relations, c.coefficients)
}

func (c *combination) add(times num.Int, b *combination) {
	num.AddMul(c.vector, times, b.vector)
	c.coefficients = pad(c.coefficients, len(b.coefficients))
	num.AddMul(c.coefficients, times, b.coefficients)
}

func pad(v []num.Int, n int) []num.Int {
	return append(v, make([]num.Int, max(n-len(v), 0))...)
}

// Contains reports whether v is in the lattice.
func (l *Lattice) Contains(v []num.Int) bool {
	l.scratch = append(l.scratch[:0], v...)
	for j, b := range l.basis {
		if !l.scratch[j].IsZero() && b.vector != nil {
			num.AddMul(l.scratch[j:], l.scratch[j].Quo(b.vector[j]).Neg(), b.vector[j:])
		}
		if !l.scratch[j].IsZero() {
			return false
		}
	}
	return true
}

// Combine returns small coefficients, one for each generator in the order added,
// that give v. The lattice must contain v.
func (l *Lattice) Combine(ctx context.Context, v []num.Int) ([]num.Int, error) {
	c := combination{make([]num.Int, len(v)), make([]num.Int, l.generators)}
	for j := range l.basis {
		if lack := v[j].Sub(c.vector[j]); !lack.IsZero() {
			c.add(lack.Quo(l.basis[j].vector[j]), &l.basis[j])
		}
	}
	for k, r := range l.relations {
		l.relations[k] = pad(r, l.generators)
	}
	return halt.Run(ctx, func(m *halt.Meter) ([]num.Int, error) {
		Reduce(m, l.relations, c.coefficients)
		return c.coefficients, nil
	})
}
