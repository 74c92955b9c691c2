package presolve

import (
	"slices"

	"github.com/unimod/unimod/internal/linear/frac"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// An elimination says how to find a variable that is gone from those that were left: as
// any x in [lo, hi] with sign*x + others in [rowLo, rowHi].
type elimination struct {
	j                          int
	sign, lo, hi, rowLo, rowHi num.Int
	others                     sparse.Vector[num.Int]
	merged                     bool // the one other variable had come to stand for the sum of both
}

// eliminate removes the variable of a unit entry of row i, and passes its cost on to the
// other entries. If it has a cost, the row must be an equation.
func (s *presolver) eliminate(i int, unit sparse.Entry[num.Int], others sparse.Vector[num.Int]) {
	s.record(elimination{j: unit.At, sign: unit.Value, others: others, rowLo: s.lo[s.n+i], rowHi: s.hi[s.n+i]})
	price := s.cost[unit.At].Mul(unit.Value)
	if price.IsZero() {
		return
	}
	s.offset = s.offset.Add(s.meter.Made(price.Mul(s.lo[s.n+i])))
	for _, e := range others {
		s.cost[e.At] = s.cost[e.At].Sub(s.meter.Made(price.Mul(e.Value)))
	}
}

// record completes e with the bounds of its variable, and marks that as gone.
func (s *presolver) record(e elimination) {
	s.meter.Spend(50)
	e.lo, e.hi = s.lo[e.j], s.hi[e.j]
	s.eliminated = append(s.eliminated, e)
	s.touch(e.j)
	s.state[e.j].gone = true
}

// Restore returns the solution of the original program that a solution of r stands for.
func (r *Reduced) Restore(reduced []num.Int) []num.Int {
	x, sum := slices.Clone(r.fixed), frac.Summer{Meter: r.meter}
	r.meter.Spend(4*len(x) + 30*len(r.eliminated))
	for k, v := range reduced {
		if r.origin != nil {
			v = r.meter.Made(v.Add(r.origin[k]))
		}
		x[r.Source[k]] = v
	}
	for _, e := range slices.Backward(r.eliminated) {
		others := sum.Dot(e.others, x)
		lo, hi := e.rowLo.Sub(others), e.rowHi.Sub(others)
		if e.sign.Sign() < 0 {
			lo, hi = hi.Neg(), lo.Neg()
		}
		x[e.j] = num.Int{}.Clamp(num.Max(lo, e.lo), num.Min(hi, e.hi))
		if e.merged {
			x[e.others[0].At] = others.Add(e.sign.Mul(x[e.j]))
		}
	}
	return x
}

// Project returns the point of r's space that corresponds to one of the original's. It
// need not be a solution, and is nil for a vector of another length.
func (r *Reduced) Project(original []num.Int) []num.Int {
	if len(original) != len(r.fixed) {
		return nil
	}
	x := slices.Clone(original)
	r.meter.Spend(4*len(x) + 4*len(r.eliminated))
	for _, e := range r.eliminated {
		if e.merged {
			k := e.others[0].At
			x[k] = x[k].Sub(e.sign.Mul(x[e.j]))
		}
	}
	for k, j := range r.Source[:len(r.Cost)] {
		x[k] = x[j]
		if r.origin != nil {
			x[k] = r.meter.Made(x[k].Sub(r.origin[k]))
		}
	}
	return x[:len(r.Cost)]
}

// Translate moves the origin of r's variables to an integer point. It may be called once.
func (r *Reduced) Translate(origin []num.Int) {
	sum := frac.Summer{Meter: r.meter}
	values := slices.Clone(origin)
	for _, row := range r.Rows {
		values = append(values, sum.Dot(row, origin))
	}
	for j, v := range values {
		r.Min[j], r.Max[j] = r.meter.Made(r.Min[j].Sub(v)), r.meter.Made(r.Max[j].Sub(v))
	}
	r.origin, r.Offset = origin, r.Offset.Add(r.Step.Mul(simplex.Value(r.meter, r.Cost, origin)))
}
