// Package peel writes an integer vector as a sum of n roundings of its mean,
// for n of any size. It does the work of the paper's Lemma 2.5, which takes n
// steps, in at most dim+1.
//
// The variables are the coordinates followed by the rows of a matrix. One whose
// total leaves the remainder r modulo n must be rounded up in r summands and
// down in n-r. Take any integer point that rounds every variable, and let each
// variable owe the number of summands that must round it the other way. The
// point can be taken until only as many summands are left as the largest debt.
// The variables with that debt then flip for good, and the point is repaired by
// flipping others. A flip with k summands left turns a debt of x into k-x, and
// nothing else changes a debt, so long numbers are touched only by flips.
//
// The mean of what is left always lies in the unit box that the unsettled
// variables span, so by total unimodularity a repair exists. Each term moves
// that mean to a face of lower dimension, which does not hold the term's point.
// So the points are distinct, and there are at most dim+1.
package peel

import (
	"context"
	"errors"
	"math/big"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// A Term is Count copies of Point.
type Term struct {
	Count *big.Int
	Point []*big.Int
}

// Split writes sum as n >= 1 roundings of sum/n, in every coordinate and every
// row of a, in at most dim+1 terms. If a is not totally unimodular it may
// return a *tableau.MinorError instead; a matrix with a Graph never does.
func Split(ctx context.Context, a *sparse.Matrix, sum []num.Int, n num.Int) ([]Term, error) {
	return halt.Run(ctx, func(work *halt.Meter) ([]Term, error) {
		b, err := newBox(work, a, sum, n)
		if err != nil {
			return nil, err
		}
		p := newPlan(work, b, n)
		var r rounder
		if g := a.Graph(); g != nil {
			r = newNetwork(work, g, b)
		} else if r, err = newPivoter(work, a, b); err != nil {
			return nil, err
		}
		if err := peel(work, r, &b.rest, n, p); err != nil {
			return nil, err
		}
		b.rest.Release()
		terms := p.write()
		if err := check(work, a, sum, n, terms); err != nil {
			return nil, err
		}
		return terms, nil
	})
}

// A rounder keeps an integer point of a box. It starts with every variable
// rounded down, which need not be consistent.
type rounder interface {
	// settle flips the given variables, never to move them again, and flips
	// others until the rows agree with the coordinates. It appends those others
	// to flips. One that it names twice is back where it was.
	settle(variables, flips []int32) ([]int32, error)
}

var errNoRounding = errors.New("internal error: a unit box of a unimodular system has no integer point")

// peel adds the terms to p. The debts start as the remainders of the box.
func peel(work *halt.Meter, r rounder, debts *num.Registers, n num.Int, p *plan) (err error) {
	ranking, each := newTournament(work, debts.Value), words(n)
	due, flips := make([]int32, 0, 16), make([]int32, 0, 32)
	for left := n; !left.IsZero(); {
		if flips, err = r.settle(due, flips[:0]); err != nil {
			return err
		}
		for _, v := range due {
			debts.Value[v] = num.Int{} // not written again, so left may go on using its digits
			ranking.changed(v)
			p.flip(v)
		}
		for _, v := range flips {
			work.Spend(each)
			debts.Sub(int(v), left, debts.Value[v])
			ranking.changed(v)
			p.flip(v)
		}
		var largest num.Int
		largest, due = ranking.leaders(due[:0])
		p.take(left, largest)
		left = largest
	}
	return nil
}

// words returns the length of v, which measures both its memory and the work of using it.
func words(v num.Int) int { return 1 + v.BitLen()/64 }
