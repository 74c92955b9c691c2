package lattice

import (
	"context"
	"slices"

	"github.com/unimod/unimod/internal/num"
)

// shorten makes v short by adding a combination of the basis, whose vectors must
// be independent. It first reduces the basis in place, by the algorithm of
// Lenstra, Lenstra and Lovász, and then rounds as in Babai's nearest plane method.
//
// All arithmetic is integer. With b*_k the Gram-Schmidt vectors, gram[k] is the
// product of the squared lengths of the first k, and mu[k][j] is gram[j+1] times
// the coefficient of b*_j in vector k.
func shorten(ctx context.Context, v []num.Int, basis [][]num.Int) error {
	n := len(basis)
	r := reduction{b: append(slices.Clone(basis), v), gram: []num.Int{num.One}}
	for k := range r.b {
		if err := ctx.Err(); err != nil {
			return err
		}
		r.orthogonalise(k)
	}
	for k := 1; k < n; {
		if err := ctx.Err(); err != nil {
			return err
		}
		r.round(k)
		mu := r.mu[k][k-1]
		swapped := r.gram[k+1].Mul(r.gram[k-1]).Add(mu.Mul(mu)) // gram[k] times what it would become
		if swapped.Lsh(2).Less(r.gram[k].Mul(r.gram[k]).Mul(num.Of(3))) {
			r.swap(k, swapped.Quo(r.gram[k]))
			k = max(k-1, 1)
		} else {
			k++
		}
	}
	r.round(n)
	return nil
}

type reduction struct {
	b, mu [][]num.Int
	gram  []num.Int
}

func (r *reduction) orthogonalise(k int) {
	r.mu = append(r.mu, make([]num.Int, k+1))
	for j := range r.mu[k] {
		u := num.Dot(r.b[k], r.b[j])
		for i := range j {
			u = r.gram[i+1].Mul(u).Sub(r.mu[k][i].Mul(r.mu[j][i])).Quo(r.gram[i])
		}
		r.mu[k][j] = u
	}
	r.gram = append(r.gram, r.mu[k][k])
}

// round takes from vector k the nearest multiple of each earlier one.
func (r *reduction) round(k int) {
	for j := k - 1; j >= 0; j-- {
		unit := r.gram[j+1]
		if times := r.mu[k][j].Lsh(1).Add(unit).FloorDiv(unit.Lsh(1)).Neg(); !times.IsZero() {
			num.AddMul(r.b[k], times, r.b[j])
			num.AddMul(r.mu[k], times, r.mu[j][:j])
			r.mu[k][j] = r.mu[k][j].Add(times.Mul(unit))
		}
	}
}

// swap exchanges vectors k-1 and k, which makes gram[k] the given number.
func (r *reduction) swap(k int, gram num.Int) {
	r.b[k-1], r.b[k] = r.b[k], r.b[k-1]
	for j := range k - 1 {
		r.mu[k-1][j], r.mu[k][j] = r.mu[k][j], r.mu[k-1][j]
	}
	between := r.mu[k][k-1]
	for _, mu := range r.mu[k+1:] {
		old := mu[k]
		mu[k] = r.gram[k+1].Mul(mu[k-1]).Sub(between.Mul(old)).Quo(r.gram[k])
		mu[k-1] = gram.Mul(old).Add(between.Mul(mu[k])).Quo(r.gram[k+1])
	}
	r.gram[k] = gram
}
