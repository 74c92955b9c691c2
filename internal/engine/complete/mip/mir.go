package mip

import (
	"math"
	"slices"

	"github.com/unimod/unimod/internal/sparse"
)

// Mixed-integer rounding (Marchand and Wolsey, 2001) starts from one tight row, and takes it modulo one of
// its entries. It then adds rows that eliminate the variables which are far from their bounds, and
// tries again after each. This finds the covers of knapsacks, and the cuts for flows with fixed charges.

const (
	mostEliminations = 7       // for one starting row, beside those by variable bounds
	mostModuli       = 6       // that are tried on one equation
	mostTermEntry    = 1 << 20 // keeps the products of rounding within a word
)

// mir starts from tight rows, taken at random, that hold a fraction or a variable which that bounds.
func (s *separator) mir(tries int) {
	var starts []int
	addRows := func(j int) {
		for _, e := range s.model.cols[j] {
			if s.isTight(e.At) {
				starts = append(starts, e.At)
			}
		}
	}
	for _, f := range s.fractions {
		if f.j >= s.model.n {
			continue
		}
		first := len(starts)
		addRows(f.j)
		for _, i := range starts[first:] {
			if row := s.model.rows[i]; len(row) == 2 {
				addRows(row[0].At + row[1].At - f.j)
			}
		}
	}
	s.meter.Spend(20 * len(starts))
	slices.Sort(starts)
	starts = slices.Compact(starts)
	s.random.Shuffle(len(starts), func(a, b int) { starts[a], starts[b] = starts[b], starts[a] })
	cuts := len(s.cuts)
	for tried, i := range starts[:min(len(starts), tries)] {
		if !s.isPatient(tried, cuts) {
			return
		}
		s.equation.clear()
		s.combine(i, 1)
		for range mostEliminations {
			if !s.roundBest() || !s.eliminateFarthest() {
				break
			}
		}
	}
}

func (s *separator) isTight(i int) bool {
	_, slack := s.nearerUpper(s.model.n + i)
	return slack < integrality
}

// isWide reports whether j is a variable with more than two values, which rounding treats like a real one.
func (s *separator) isWide(j int) bool { return j < s.model.n && s.domain.hi[j]-1 > s.domain.lo[j] }

// eliminateFarthest takes out a wide variable by a tight row that is not in the equation yet. It prefers a
// variable that is far from its bounds and a row that is short, with some chance, and reports whether there was one.
func (s *separator) eliminateFarthest() bool {
	var by sparse.Entry[int64]
	farthest, most := -1, 0.0
	for _, j := range s.equation.places {
		_, distance := s.nearerUpper(j)
		if s.equation.of[j] == 0 || !s.isWide(j) || distance < integrality {
			continue
		}
		s.meter.Spend(10 * len(s.model.cols[j]))
		for _, e := range s.model.cols[j] {
			length := float64(len(s.model.rows[e.At]))
			merit := distance * (1 + s.random.Float64()) / (length * length)
			if merit > most && !s.equation.listed[s.model.n+e.At] && s.isTight(e.At) && s.equation.of[j]%e.Value == 0 {
				farthest, most, by = j, merit, e
			}
		}
	}
	if farthest >= 0 {
		s.combine(by.At, -s.equation.of[farthest]/by.Value)
	}
	return farthest >= 0
}

// useVariableBounds measures each wide variable from a row of two entries that bounds it by a narrow variable, such
// as x <= 100*y, if that row is at least as near as its own bounds.
func (s *separator) useVariableBounds() {
	for _, j := range s.equation.places {
		g := s.equation.of[j]
		if g == 0 || !s.isWide(j) || max(g, -g) > mostTermEntry {
			continue
		}
		_, distance := s.nearerUpper(j)
		s.meter.Spend(3 * len(s.model.cols[j]))
		for _, e := range s.model.cols[j] {
			row, v := s.model.rows[e.At], s.model.n+e.At
			if len(row) != 2 || s.equation.listed[v] || g%e.Value != 0 || s.isWide(row[0].At+row[1].At-j) {
				continue
			}
			if _, slack := s.nearerUpper(v); slack < distance-integrality {
				s.combine(e.At, -g/e.Value)
				break
			}
		}
	}
}

// roundBest keeps the deepest cut that it finds for the equation, if any. It tries the entries of the variables that are
// off their bounds as the modulus, and then those variables' other bounds. It reports whether the numbers are still short.
func (s *separator) roundBest() bool {
	s.useVariableBounds()
	if !s.measure(0) || slices.ContainsFunc(s.terms, func(e term) bool { return max(e.g, -e.g) > mostTermEntry }) {
		return false
	}
	var moduli []int64
	var best, bestB, bestTilt int64
	deepest := 0.0
	try := func(k int64) bool {
		b := s.remainder(k)
		depth, tilt := s.depth(k, b)
		if depth <= deepest {
			return false
		}
		deepest, best, bestB, bestTilt = depth, k, b, tilt
		return true
	}
	for _, e := range s.terms {
		if k := max(e.g, -e.g); k > 1 && e.t > integrality && e.j < s.model.n && len(moduli) < mostModuli && !slices.Contains(moduli, k) {
			moduli = append(moduli, k)
			try(k)
		}
	}
	if deepest == 0 {
		return true
	}
	for k := best; k > max(2, best/4) && !try(k/2); k /= 2 {
	}
	for at, e := range s.terms {
		if other, ok := s.term(e.j, e.g*e.sign, e.sign > 0); ok && e.t > integrality {
			if s.terms[at] = other; !try(best) {
				s.terms[at] = e
			}
		}
	}
	if deepest > leastEfficacy {
		s.round(best, bestB, bestTilt)
	}
	return true
}

// depth estimates the efficacy of the cut modulo k, under the better of the two tilts.
func (s *separator) depth(k, b int64) (depth float64, tilt int64) {
	s.meter.Spend(25 * len(s.terms))
	violation, up, down := float64(b*(k-b)), 1.0, 1.0
	for _, e := range s.terms {
		if !e.fixed {
			w := e.weight(k, b)
			u, d := float64(w+b*e.g), float64(w+(b-k)*e.g)
			violation, up, down = violation-float64(w)*e.t, up+u*u, down+d*d
		}
	}
	if up < down {
		return violation / math.Sqrt(up), b
	}
	return violation / math.Sqrt(down), b - k
}
