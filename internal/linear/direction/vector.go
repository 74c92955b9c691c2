package direction

import (
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

// unit returns the vector of n entries that is a in place j and 0 elsewhere.
func unit(n, j int, a num.Int) []num.Int {
	v := make([]num.Int, n)
	v[j] = a
	return v
}

// largest returns the place of an entry of the greatest magnitude.
func largest(v []num.Int) (j int) {
	for i, a := range v {
		if v[j].Abs().Less(a.Abs()) {
			j = i
		}
	}
	return j
}

// length returns the greatest bit length in v.
func length(v []num.Int) (bits int) {
	for _, a := range v {
		bits = max(bits, a.BitLen())
	}
	return bits
}

// shifted returns v times 2^n, rounded down.
func shifted(m *halt.Meter, v []num.Int, n int) []num.Int {
	z := make([]num.Int, len(v))
	for j, a := range v {
		if n >= 0 {
			z[j] = m.Made(a.Lsh(n))
		} else {
			z[j] = m.Made(a.Rsh(-n))
		}
	}
	return z
}
