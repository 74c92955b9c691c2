// Package peel writes an integer vector as a sum of n roundings of its mean,
// for n of any size. It does the work of the paper's Lemma 2.5, which takes n
// steps, in at most dim+1, as in the usual proof of Carathéodory's theorem.
//
// The variables are the coordinates followed by the rows of a matrix. One whose
// total leaves the remainder r modulo n must be rounded up in r summands and
// down in n-r. Take any integer point that rounds every variable, and call the
// number of summands that must round a variable the other way its debt. The
// point can be taken until only as many summands are left as the largest debt.
// Then some variables must flip to their other rounding, and the point is repaired
// by flipping others. A flip with k summands left turns a debt of x into k-x, and
// nothing else changes a debt, so long numbers are written only by flips.
//
// The mean of what is left always lies in the unit box that the variables with a
// debt span, so by total unimodularity a repair exists. Each term moves that mean
// to a face of lower dimension, which does not hold the term's point. So the points
// are distinct, and there are at most dim+1.
//
// Terms are fewer if each point can be taken often. A point can be taken t times
// if each of its roundings is needed by t summands or more. So a variable that has
// a rarer rounding is locked at its other one, and if that leaves no point, t falls.
// Since t need never rise again, each term starts from the locks of the last. For
// permutation matrices this is the greedy bottleneck heuristic of Dufossé and Uçar
// ("Notes on Birkhoff-von Neumann decomposition of doubly stochastic matrices", 2016).
package peel

import (
	"errors"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// A Splitter splits sums over one matrix. It is safe for concurrent use.
type Splitter struct {
	a     *sparse.Matrix
	graph *sparse.Graph // nil if a has none
}

// New returns the Splitter of a.
func New(a *sparse.Matrix) *Splitter { return &Splitter{a, a.Graph()} }

// Split writes sum as n >= 1 roundings of sum/n, in every coordinate and every row
// of the matrix, in at most dim+1 terms. Each can be taken nearly as often as any
// rounding of what the terms before it leave. The terms are not checked.
//
// If the matrix is not totally unimodular, Split may return a *tableau.MinorError
// instead. It stops m if memory would not hold the terms and their copies as big.Int.
func (s *Splitter) Split(m *halt.Meter, sum []num.Int, n num.Int) ([]Term, error) {
	b, err := newBox(m, s.a, sum, n)
	if err != nil {
		return nil, err
	}
	if s.graph != nil {
		return peel(m, b, newNetwork(m, s.graph, b))
	}
	r, err := newPivoter(m, s.a, b)
	if err != nil {
		return nil, err
	}
	return peel(m, b, r)
}

// A rounder keeps an integer point of a box. It starts with every variable
// rounded down, which need not be consistent, and with no lock.
type rounder interface {
	// lock keeps a variable where it is, or with flip at its other rounding.
	lock(v int32, flip bool)
	unlock(v int32)
	// repair flips variables that are not locked, and reports whether the rows then
	// agree with the coordinates. Either way it appends those variables to flips.
	// One that it names twice is back where it was.
	repair(flips []int32) (_ []int32, ok bool, err error)
}

// A threshold that leaves no point falls by a part in 2^thresholdShift or more. A
// larger shift comes closer to the heaviest point, after more failed repairs.
const thresholdShift = 4

var errNoRounding = errors.New("internal error: a unit box of a unimodular system has no integer point")

// A peeler is the state of a split. A variable is locked exactly if its debt is
// below the threshold.
type peeler struct {
	m       *halt.Meter
	rounder rounder
	chain   *chain
	compare int // the work of comparing two debts, at worst

	left      num.Int        // summands
	threshold num.Int        // how often the next point should be taken, at least
	debts     *num.Registers // by variable
	free      []int32        // the variables that are not locked
	locked    []int32        // the others, unless they have no debt and so are fixed for good
	flips     []int32
}

// peel returns the terms of a box. It uses up the box.
func peel(m *halt.Meter, b *box, r rounder) ([]Term, error) {
	p := peeler{m: m, rounder: r, chain: newChain(m, b), compare: 1 + words(b.n)/8, left: b.n, threshold: b.n, debts: &b.remainder}
	size := len(p.debts.Value)
	lists := make([]int32, 3*size)
	p.free, p.locked, p.flips = lists[:0:size], lists[size:size:2*size], lists[2*size:2*size]
	for v := range size {
		if b.fractional(v) {
			p.free = append(p.free, int32(v))
		}
	}
	for !p.left.IsZero() {
		// Up to half of what is left, no variable has two roundings that are too rare.
		if half := p.left.Add(num.One).Rsh(1); half.Less(p.threshold) {
			p.lower(half)
		}
		p.lockRare()
		if err := p.repair(); err != nil {
			return nil, err
		}
		rest := p.largestDebt(p.free)
		if rest.IsZero() {
			rest = p.largestDebt(p.locked)
		}
		p.chain.take(p.left.Sub(rest))
		p.left = rest
	}
	return p.chain.terms(), nil
}

// lockRare locks each variable that has a rounding which fewer summands than the
// threshold need.
func (p *peeler) lockRare() {
	most, free := p.left.Sub(p.threshold), p.free[:0]
	for _, v := range p.free {
		p.m.Spend(p.compare)
		flip := most.Less(p.debts.Value[v])
		if !flip && !p.debts.Value[v].Less(p.threshold) {
			free = append(free, v)
			continue
		}
		p.rounder.lock(v, flip)
		if flip {
			p.flip(v)
		}
		if !p.debts.Value[v].IsZero() {
			p.locked = append(p.locked, v)
		}
	}
	p.free = free
}

// repair finds a point, and lowers the threshold until there is one.
func (p *peeler) repair() error {
	for {
		flips, ok, err := p.rounder.repair(p.flips[:0])
		for _, v := range flips {
			p.flip(v)
		}
		p.flips = flips
		switch {
		case ok || err != nil:
			return err
		case len(p.locked) == 0:
			return errNoRounding
		}
		p.lower(num.Min(p.largestDebt(p.locked), p.threshold.Sub(p.threshold.Rsh(thresholdShift))))
	}
}

// lower sets a lower threshold, and unlocks the variables whose debts reach it.
func (p *peeler) lower(threshold num.Int) {
	locked := p.locked[:0]
	for _, v := range p.locked {
		p.m.Spend(p.compare)
		if p.debts.Value[v].Less(threshold) {
			locked = append(locked, v)
		} else {
			p.rounder.unlock(v)
			p.free = append(p.free, v)
		}
	}
	p.threshold, p.locked = threshold, locked
}

// flip accounts for a variable that has taken its other rounding.
func (p *peeler) flip(v int32) {
	p.m.Spend(words(p.left))
	p.debts.Sub(int(v), p.left, p.debts.Value[v])
	p.chain.flip(v)
}

func (p *peeler) largestDebt(variables []int32) (largest num.Int) {
	for _, v := range variables {
		p.m.Spend(p.compare)
		largest = num.Max(largest, p.debts.Value[v])
	}
	return largest.Clone()
}

// words returns the length of v, which measures both its memory and the work of using it.
func words(v num.Int) int { return 1 + v.BitLen()/64 }
