package configuration

import (
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/floating"
	"github.com/unimod/unimod/internal/linear/frac"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// A relaxation is a cheapest solution of the configuration program in real numbers.
type relaxation struct {
	columns []*column
	count   frac.Vector // by column
}

// solveExactly finishes the relaxation of the root in exact arithmetic. It returns nil once
// the incumbent is done, as it is if there is no cheapest solution.
func (m *master) solveExactly() *relaxation {
	m.optimize(m.root, num.NegInf)
	basis := m.basis()
	for !m.best.Done() {
		solved := len(m.columns)
		r := simplex.Solve(m.meter, m.program(m.meter, m.root, m.columns), basis)
		x := &relaxation{m.columns[:solved:solved], r.X}
		switch r.Status {
		case simplex.Unbounded:
			m.setRay(m.rayOf(x.columns, r.Ray.Num))
		case simplex.Infeasible:
			m.priceExactly(prices{row: r.Prices.Num})
		case simplex.Optimal:
			if !m.free() {
				m.priceExactly(prices{r.Prices.Num, r.Prices.Den})
			} else {
				m.prove(&certificate{prices: prices{make([]num.Int, m.rows()), num.One}})
			}
		}
		if len(m.columns) == solved && r.Status == simplex.Optimal {
			return x
		}
		basis = slices.Insert(r.Basis, solved, slices.Repeat([]floating.Side{floating.AtMin}, len(m.columns)-solved)...)
	}
	return nil
}

// basis returns the basis of the master, with the row of each artificial column in its
// place, or nil if floating point has left none.
func (m *master) basis() simplex.Basis {
	sides, basic := m.lp.Basis(), 0
	for j, side := range sides {
		switch {
		case side == floating.Basic:
			basic++
		case j < len(m.artificials)+len(m.columns):
			sides[j] = floating.AtMin // a column that is barred may be at either end
		}
	}
	rows := sides[len(m.artificials)+len(m.columns):]
	for j, i := range m.artificials {
		if sides[j] == floating.Basic {
			rows[i] = floating.Basic
		}
	}
	if basic != len(rows) {
		return nil
	}
	return sides[len(m.artificials):]
}

// program returns the configuration program of a node over some columns.
func (p *problem) program(m *halt.Meter, n *node, columns []*column) *simplex.Program {
	q := &simplex.Program{
		Cost: make([]num.Int, len(columns)),
		Min:  append(make([]num.Int, len(columns), len(columns)+len(n.lo)), n.lo...), Max: num.Repeat(num.Inf, len(columns)),
	}
	images := make([]vector, len(columns))
	for j, c := range columns {
		q.Cost[j], images[j] = c.cost, c.image
	}
	q.Rows = sparse.Transpose(m, images, len(n.lo))
	for i := range n.hi {
		q.Max = append(q.Max, p.ceiling(n, i))
	}
	return q
}

// priceExactly adds the best column of each type if it has a negative reduced cost,
// and raises the bound by what that proves.
func (m *master) priceExactly(y prices) {
	most := make([]num.Int, len(m.sets))
	for k := range m.sets {
		worth, par := m.objective(m.meter, y, k)
		most[k] = m.pricer(m.root, k, worth).maximize(par, func(x vector, ray bool) {
			m.add(m.newColumn(m.meter, k, x, ray))
		})
	}
	m.prove(m.certify(m.meter, m.root, y, most))
}

// rayOf returns the sum of so many copies of each column, which are rays, with the covering rows trimmed.
func (s *solver) rayOf(columns []*column, count []num.Int) [][]num.Int {
	ray := s.zeros()
	for j, c := range columns {
		for _, e := range c.point {
			ray[c.typ][e.At] = s.meter.Made(ray[c.typ][e.At].Add(e.Value.Mul(count[j])))
		}
	}
	for k, set := range s.sets {
		for i, row := range set.link.Rows {
			if s.covering[i] && len(row) > 0 {
				ray[k][row[0].At] = num.Int{}
			}
		}
	}
	return ray
}

// zeros returns a vector of zeros for each set.
func (p *problem) zeros() (vectors [][]num.Int) {
	for _, set := range p.sets {
		vectors = append(vectors, make([]num.Int, set.dim()))
	}
	return vectors
}

// setRay records a ray of the relaxation, which has a part for each set.
func (s *solver) setRay(bySet [][]num.Int) {
	ray := make([][]fold.Term, len(s.huge.Types))
	for k, set := range s.sets {
		set.fillSlacks(bySet[k], num.Int{})
		ray[set.index] = []fold.Term{{Count: num.One, Point: bySet[k]}}
	}
	s.best.Ray = s.huge.Sums(ray)
}

// support returns the columns that the relaxation uses, with their counts rounded down.
// A type is mixed if it has several.
func (x *relaxation) support(m *halt.Meter, types int) (pure, mixed []use) {
	columns := make([]int, types)
	for j, c := range x.columns {
		columns[c.typ] += x.count.Num[j].Sign()
	}
	for j, c := range x.columns {
		m.Spend(1)
		if x.count.Num[j].IsZero() {
			continue
		}
		count, rest := x.count.Num[j].DivMod(x.count.Den)
		if u := (use{c, m.Made(count)}); columns[c.typ] == 1 && rest.IsZero() {
			pure = append(pure, u)
		} else {
			mixed = append(mixed, u)
		}
	}
	return pure, mixed
}

// roundDown returns the relaxation rounded down, less up to keep copies of each column in
// a mixed type.
func (s *solver) roundDown(x *relaxation, keep int) []use {
	taken, mixed := x.support(s.meter, len(s.sets))
	for _, u := range mixed {
		if count := u.count.Sub(num.Of(keep)); count.Sign() > 0 {
			taken = append(taken, use{u.column, count})
		}
	}
	return taken
}
