package simplex

// The rows whose value is basic drop out of every linear system. What is left
// is the square working basis: the tight rows, on the columns of the basic variables.

import (
	"slices"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/dixon"
	"github.com/unimod/unimod/internal/linear/floating"
	"github.com/unimod/unimod/internal/linear/frac"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// A system is the factored working basis.
type system interface {
	Solve(b []num.Int) frac.Vector
	SolveTransposed(c []num.Int) frac.Vector
}

type solver struct {
	*Program
	meter *halt.Meter
	sum   frac.Summer
	n     int
	cols  []sparse.Vector[num.Int]
	cost  []num.Int // of all variables
	unit  []int     // the binary exponent of each variable's natural size

	side         Basis
	tight, basic []int // the rows and the columns of the working basis
	factors      system
	precision    int // of the factors in bits, or 0 if it is exact

	x       *point // the basic solution, or nil if it is out of date
	stalled int    // pivots since x last moved
	longest int    // the bit length of the latest exact denominators
}

// A point is a vector of all variables with its distances from their bounds,
// which are negative where it violates them. All share one denominator.
type point struct {
	frac.Vector
	overMin, underMax []num.Int
	violated          []int
}

func newSolver(m *halt.Meter, p *Program, start Basis) *solver {
	n, all := len(p.Cost), len(p.Min)
	s := &solver{Program: p, meter: m, sum: frac.Summer{Meter: m}, n: n, cols: sparse.Transpose(m, p.Rows, n)}
	s.cost = append(make([]num.Int, 0, all), p.Cost...)[:all]
	s.unit = scale(m, p.Rows, n)
	s.side = make(Basis, all)
	copy(s.side, start)
	if len(start) == 0 {
		for j := range n {
			m.Spend(1)
			s.makeNonbasic(j)
		}
	}
	s.factorAndRepair()
	return s
}

// makeNonbasic puts j at its bound nearest to zero.
func (s *solver) makeNonbasic(j int) {
	switch lo, hi := s.Min[j], s.Max[j]; {
	case lo.IsInf() && hi.IsInf():
		s.side[j] = floating.AtZero
	case hi.Abs().Less(lo.Abs()):
		s.side[j] = floating.AtMax
	default:
		s.side[j] = floating.AtMin
	}
}

// factorAndRepair factors a basis that came from inexact arithmetic, and repairs it where
// it is singular.
func (s *solver) factorAndRepair() {
	s.precision, s.x, s.stalled = 0, nil, 0
	for j, at := range s.side {
		if at == floating.AtZero { // floating point overlooks distant bounds
			s.makeNonbasic(j)
		}
	}
	for {
		factors, place := dixon.Factor(s.meter, s.workingColumns(), dixon.FirstPrime())
		if factors != nil {
			s.setFactors(factors, place)
			return
		}
		covered := make([]bool, len(place))
		for c, at := range place {
			if at < 0 {
				s.makeNonbasic(s.basic[c])
			} else {
				covered[at] = true
			}
		}
		for k, i := range s.tight {
			if !covered[k] {
				s.side[s.n+i] = floating.Basic
			}
		}
	}
}

// factor factors the basis after a pivot. It fails only with rounded numbers.
func (s *solver) factor() bool {
	cols := s.workingColumns()
	if s.precision > 0 {
		factors, place := s.factorRounded(cols)
		if factors != nil {
			s.setFactors(factors, place)
		}
		return factors != nil
	}
	// An exact pivot keeps the determinant from 0, so few primes divide it.
	for prime := dixon.FirstPrime(); ; prime = prime.Next() {
		if factors, place := dixon.Factor(s.meter, cols, prime); factors != nil {
			s.setFactors(factors, place)
			return true
		}
	}
}

// workingColumns finds the working basis and returns its columns.
func (s *solver) workingColumns() []sparse.Vector[num.Int] {
	s.tight, s.basic = s.tight[:0], s.basic[:0]
	position := make([]int, len(s.Rows))
	for i, at := range s.side[s.n:] {
		if at != floating.Basic {
			position[i], s.tight = len(s.tight), append(s.tight, i)
		}
	}
	cols := make([]sparse.Vector[num.Int], 0, len(s.tight))
	for j, at := range s.side[:s.n] {
		if at != floating.Basic {
			continue
		}
		size := len(s.cols[j])
		s.meter.Spend(size)
		col := make(sparse.Vector[num.Int], 0, size)
		for _, e := range s.cols[j] {
			if s.side[s.n+e.At] != floating.Basic {
				col.Append(position[e.At], e.Value)
			}
		}
		s.basic, cols = append(s.basic, j), append(cols, col)
	}
	return cols
}

func (s *solver) setFactors(factors system, place []int) {
	s.factors = factors
	for c, j := range slices.Clone(s.basic) {
		s.basic[place[c]] = j
	}
}

// complete takes values for the nonbasic variables, with zeros for the others,
// and fills in the basic ones.
func (s *solver) complete(v []num.Int) frac.Vector {
	b := make([]num.Int, len(s.tight))
	for k, i := range s.tight {
		b[k] = v[s.n+i].Sub(s.sum.Dot(s.Rows[i], v))
	}
	den := s.scatter(v, s.basic, s.factors.Solve(b))
	for i, row := range s.Rows {
		if s.side[s.n+i] == floating.Basic {
			v[s.n+i] = s.sum.Dot(row, v)
			v[s.n+i] = s.denoise(v[s.n+i], s.sum.Longest)
		}
	}
	return frac.Vector{Num: v, Den: den}
}

// price returns the reduced costs of all variables. Those of the rows' values
// are the prices of the rows, where the cost of those values is 0.
func (s *solver) price(cost []num.Int) (reduced, prices frac.Vector) {
	y := make([]num.Int, len(s.Rows))
	for i := range y {
		if s.side[s.n+i] == floating.Basic {
			y[i] = cost[s.n+i].Neg()
		}
	}
	c := make([]num.Int, len(s.basic))
	for k, j := range s.basic {
		c[k] = cost[j].Sub(s.sum.Dot(s.cols[j], y))
	}
	den := s.scatter(y, s.tight, s.factors.SolveTransposed(c))
	d := make([]num.Int, len(s.side))
	for j, at := range s.side {
		switch {
		case at == floating.Basic:
		case j >= s.n:
			d[j] = y[j-s.n]
		case !s.Min[j].Eq(s.Max[j]):
			d[j] = s.meter.Made(cost[j].Mul(den)).Sub(s.sum.Dot(s.cols[j], y))
			d[j] = s.denoise(d[j], s.sum.Longest)
		}
	}
	return frac.Vector{Num: d, Den: den}, frac.Vector{Num: y, Den: den}
}

// scatter writes part into the integers v at the given places, and returns the
// denominator that the result has.
func (s *solver) scatter(v []num.Int, places []int, part frac.Vector) num.Int {
	for j, a := range v {
		v[j] = s.meter.Made(a.Mul(part.Den))
	}
	for k, j := range places {
		v[j] = part.Num[k]
	}
	s.longest = max(s.longest, part.Den.BitLen())
	return part.Den
}

// solution returns the basic solution.
func (s *solver) solution() *point {
	if s.x != nil {
		return s.x
	}
	all := len(s.side)
	v := make([]num.Int, all)
	for j, at := range s.side {
		switch at {
		case floating.AtMin:
			v[j] = s.Min[j]
		case floating.AtMax:
			v[j] = s.Max[j]
		}
	}
	s.longest = 0
	x := &point{Vector: s.complete(v), overMin: make([]num.Int, all), underMax: make([]num.Int, all)}
	for j, value := range x.Num {
		bits := s.meter.Made(value).BitLen()
		x.overMin[j] = s.denoise(value.Sub(s.meter.Made(s.Min[j].Mul(x.Den))), bits)
		x.underMax[j] = s.denoise(s.meter.Made(s.Max[j].Mul(x.Den)).Sub(value), bits)
		if x.overMin[j].Sign() < 0 || x.underMax[j].Sign() < 0 {
			x.violated = append(x.violated, j)
		}
	}
	s.x = x
	return x
}
