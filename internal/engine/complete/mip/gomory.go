package mip

import (
	"math"
	"slices"
)

// mostModulus is the largest denominator of a row of the tableau that is rounded. Larger ones give
// more cuts, which are denser and harder on floating point.
const mostModulus = 256

// gomory rounds the tableau's rows for some fractions, taken at random, if those rows of the basis
// inverse have a small common denominator.
func (s *separator) gomory(tries int) {
	fractions := slices.Clone(s.fractions)
	s.random.Shuffle(len(fractions), func(a, b int) { fractions[a], fractions[b] = fractions[b], fractions[a] })
	tried := 0
	for _, f := range fractions[:min(len(fractions), tries)] {
		if denominator([]float64{f.part}, mostModulus) == 0 {
			continue
		}
		row := s.lp.InverseRow(f.j)
		y := make([]float64, len(row))
		for k, e := range row {
			y[k] = e.Value * s.model.scale[s.model.n+e.At] / s.model.scale[f.j]
		}
		s.meter.Spend(20 * len(y))
		modulus := denominator(y, mostModulus)
		if modulus < 2 {
			continue
		}
		if tried++; !s.isPatient(tried, 0) {
			return
		}
		s.equation.clear()
		for k, e := range row {
			if u := int64(math.RoundToEven(y[k]*float64(modulus))) % modulus; u != 0 {
				s.combine(e.At, u)
			}
		}
		if s.measure(modulus) {
			s.round(modulus, s.remainder(modulus), 0)
		}
	}
}
