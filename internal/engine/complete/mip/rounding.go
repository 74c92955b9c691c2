package mip

// A combination of the rows with integer multipliers is an equation in integer variables, if the
// rows' values count as such. Measure each variable from a bound, as t[j] >= 0, and take the
// equation modulo k:
//
//	sum of g[j]*t[j] = b (mod k), with 0 < b < k.
//
// Then the sum of min(g[j]*(k-b), (k-g[j])*b) * t[j] is at least b*(k-b). That is Gomory's mixed-integer
// cut (1960). It holds for any multipliers and any k, so floating point may choose them, as gomory.go
// and mir.go do.

import (
	"math"
	"slices"

	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

const (
	// Cuts with entries above mostCutEntry, and above those of the program, are hard on floating point.
	mostCutEntry = 1000
	// A cut may have shortCut entries, and one more for every variablesPerEntry variables.
	shortCut, variablesPerEntry = 60, 20
	// Either kind of cut is given up for a round after patience tries, and that many more for each cut that they find.
	patience = 8
	// leastEfficacy is the depth below which a cut is not worth its row.
	leastEfficacy = 1e-3
)

// A cut says that a row is at least some number.
type cut struct {
	row      sparse.Vector[int64]
	least    int64
	norm     float64
	efficacy float64 // its distance from the relaxation's optimum
}

// A sum is a dense vector that knows where it may not be zero.
type sum struct {
	of     []int64
	places []int
	listed []bool
}

func newSum(n int) *sum { return &sum{of: make([]int64, n), listed: make([]bool, n)} }

func (s *sum) add(j int, a int64) {
	if s.of[j] += a; !s.listed[j] {
		s.listed[j], s.places = true, append(s.places, j)
	}
}

func (s *sum) clear() {
	for _, j := range s.places {
		s.of[j], s.listed[j] = 0, false
	}
	s.places = s.places[:0]
}

// A separator finds cuts for the relaxation that a tree has just solved.
type separator struct {
	*tree
	equation *sum // over the variables and rows, whose value is 0 at every point
	terms    []term
	row      *sum // room for a cut
	cuts     []cut
}

// A term of the equation is g times t, where t = sign*(x[j] - origin).
type term struct {
	j               int
	g, sign, origin int64
	t               float64
	fixed           bool
}

// separate returns the cuts of both kinds from up to so many tries at each.
func (t *tree) separate(tries int) []cut {
	s := &separator{tree: t, equation: newSum(len(t.model.lo)), row: newSum(t.model.n)}
	t.meter.Spend(4 * len(t.model.lo))
	s.gomory(tries)
	if t.model.largestEntry > 1 {
		s.mir(tries)
	}
	return s.cuts
}

// isPatient reports whether another try is worthwhile after so many, which began with that many cuts.
func (s *separator) isPatient(tries, cuts int) bool { return tries < patience*(1+len(s.cuts)-cuts) }

// combine adds a multiple of row i to the equation.
func (s *separator) combine(i int, times int64) {
	s.meter.Spend(5 * len(s.model.rows[i]))
	s.equation.add(s.model.n+i, -times)
	for _, e := range s.model.rows[i] {
		s.equation.add(e.At, times*e.Value)
	}
}

// term measures g*x[j] from the upper bound or from the lower. It reports whether that bound is near enough to 0.
func (s *separator) term(j int, g int64, upper bool) (term, bool) {
	e := term{j: j, g: g, sign: 1, origin: s.domain.lo[j], fixed: s.domain.lo[j] == s.domain.hi[j]}
	if upper {
		e.g, e.sign, e.origin = -g, -1, s.domain.hi[j]
	}
	e.t = float64(e.sign) * (s.value(j) - float64(e.origin))
	return e, max(e.origin, -e.origin) < 1<<nearBits
}

// nearerUpper reports whether x[j] is nearer to its upper bound, and how far it is from the nearer one.
func (s *separator) nearerUpper(j int) (bool, float64) {
	x := s.value(j)
	above, below := float64(s.domain.hi[j])-x, x-float64(s.domain.lo[j])
	return above < below, min(above, below)
}

// measure lists the terms, each from its nearer bound, and reports whether all have one. With
// a modulus it leaves out the multiples of that.
func (s *separator) measure(modulus int64) bool {
	s.terms = s.terms[:0]
	s.meter.Spend(10 * len(s.equation.places))
	for _, j := range s.equation.places {
		if g := s.equation.of[j]; g != 0 && (modulus == 0 || g%modulus != 0) {
			upper, _ := s.nearerUpper(j)
			e, ok := s.term(j, g, upper)
			if !ok {
				return false
			}
			s.terms = append(s.terms, e)
		}
	}
	return true
}

// remainder returns b, the right-hand side of the terms modulo k.
func (s *separator) remainder(k int64) (b int64) {
	for _, e := range s.terms {
		if e.origin != 0 {
			b = (b - e.g%k*e.sign*e.origin) % k
		}
	}
	return (b + k) % k
}

// weight returns the term's entry in the cut.
func (e term) weight(k, b int64) int64 {
	residue := (e.g%k + k) % k
	return min(residue*(k-b), (k-residue)*b)
}

// round keeps the cut of the terms modulo k, plus tilt times the equation, if it cuts off the relaxation's optimum
// and its entries are short. A tilt of b or of b-k makes each entry a multiple of k.
func (s *separator) round(k, b, tilt int64) {
	n, divisor, least := s.model.n, int64(1), num.Of(b*(k-b))
	if tilt != 0 {
		divisor = k
	}
	s.row.clear()
	s.meter.Spend(40 * len(s.terms))
	for _, e := range s.terms {
		least = least.Sub(num.Of(tilt * e.g * e.sign).Mul(num.Of(e.origin)))
		if e.fixed {
			continue
		}
		w := e.sign * (e.weight(k, b) + tilt*e.g)
		least = least.Add(num.Of(w).Mul(num.Of(e.origin)))
		if w /= divisor; e.j < n {
			s.row.add(e.j, w)
			continue
		}
		s.meter.Spend(3 * len(s.model.rows[e.j-n]))
		for _, entry := range s.model.rows[e.j-n] {
			s.row.add(entry.At, w*entry.Value)
		}
	}
	s.keep(least.CeilDiv(num.Of(divisor)))
}

// keep turns s.row >= least into a cut without fixed variables or a common divisor.
func (s *separator) keep(least num.Int) {
	var c cut
	var divisor num.Int
	slices.Sort(s.row.places)
	for _, j := range s.row.places {
		switch a := s.row.of[j]; {
		case a == 0:
		case s.domain.lo[j] == s.domain.hi[j]:
			least = least.Sub(num.Of(a).Mul(num.Of(s.domain.lo[j])))
		default:
			c.row.Append(j, a)
			if !divisor.Eq(num.One) {
				divisor = num.GCD(divisor, num.Of(a))
			}
		}
	}
	if s.meter.Spend(30 * len(s.row.places)); len(c.row) > shortCut+s.model.n/variablesPerEntry {
		return
	}
	divisor = num.Max(divisor, num.One)
	by, _ := divisor.Word()
	rhs, ok := least.CeilDiv(divisor).Word()
	violation := float64(rhs)
	for k := range c.row {
		e := &c.row[k]
		e.Value /= by
		ok = ok && uint64(max(e.Value, -e.Value)) <= max(mostCutEntry, s.model.largestEntry)
		c.norm += float64(e.Value) * float64(e.Value)
		violation -= float64(e.Value) * s.value(e.At)
	}
	c.least, c.norm = rhs, math.Sqrt(c.norm)
	if c.efficacy = violation / c.norm; ok && c.efficacy > leastEfficacy {
		s.cuts = append(s.cuts, c)
	}
}
