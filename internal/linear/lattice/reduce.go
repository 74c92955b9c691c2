package lattice

import (
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

// Reduce replaces the basis, whose vectors must be independent, by one of short
// and nearly orthogonal vectors that generates the same lattice. The first is at
// most 2^((n-1)/2) times as long as the shortest vector of the lattice. It writes
// to the vectors that it is given.
//
// This is the algorithm of Lenstra, Lenstra and Lovász (1982), in the all-integer
// form of Cohen's "A Course in Computational Algebraic Number Theory", 2.6.7.
func Reduce(m *halt.Meter, basis [][]num.Int) {
	r := reduction{m: m, b: basis, gram: []num.Int{num.One}}
	for k := 0; k < len(basis); {
		if k == len(r.mu) {
			r.orthogonalise(k)
		}
		if k == 0 {
			k++
			continue
		}
		r.round(k, k-1)
		mu := r.mu[k][k-1]
		swapped := r.gram[k+1].Mul(r.gram[k-1]).Add(mu.Mul(mu)) // gram[k] times what a swap would make it
		if swapped.Lsh(2).Less(r.gram[k].Mul(r.gram[k]).Mul(num.Of(3))) {
			r.swap(k, swapped.Quo(r.gram[k]))
			k--
			continue
		}
		for j := k - 2; j >= 0; j-- {
			r.round(k, j)
		}
		k++
	}
}

// A reduction holds a basis b with its Gram-Schmidt vectors b*, in integers.
type reduction struct {
	m    *halt.Meter
	b    [][]num.Int
	gram []num.Int   // gram[k] is the product of the squared lengths of the first k of b*
	mu   [][]num.Int // mu[k][j] is gram[j+1] times the coefficient of b*[j] in b[k]
}

// orthogonalise extends gram and mu to vector k.
func (r *reduction) orthogonalise(k int) {
	r.mu = append(r.mu, make([]num.Int, k+1))
	for j := range r.mu[k] {
		u := num.Dot(r.b[k], r.b[j])
		r.m.Spend(len(r.b[k]))
		for i := range j {
			u = r.m.Made(r.gram[i+1].Mul(u).Sub(r.mu[k][i].Mul(r.mu[j][i])).Quo(r.gram[i]))
		}
		r.mu[k][j] = u
	}
	r.gram = append(r.gram, r.mu[k][k])
}

// round takes from vector k the multiple of vector j that leaves least of b*[j].
func (r *reduction) round(k, j int) {
	unit := r.gram[j+1]
	times := nearest(r.m.Made(r.mu[k][j]), unit).Neg()
	if times.IsZero() {
		return
	}
	r.m.Spend((len(r.b[k]) + j) * (1 + unit.BitLen()/64))
	num.AddMul(r.b[k], times, r.b[j])
	num.AddMul(r.mu[k], times, r.mu[j][:j])
	r.mu[k][j] = r.mu[k][j].Add(times.Mul(unit))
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
		mu[k] = r.m.Made(r.gram[k+1].Mul(mu[k-1]).Sub(between.Mul(old)).Quo(r.gram[k]))
		mu[k-1] = r.m.Made(gram.Mul(old).Add(between.Mul(mu[k])).Quo(r.gram[k+1]))
	}
	r.gram[k] = gram
}
