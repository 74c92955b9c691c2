package relax

import (
	"slices"

	"github.com/unimod/unimod/internal/engine/brick"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
	"github.com/unimod/unimod/internal/split/tableau"
)

// A Flat is a program written out for the simplex method, with the equations of its bricks
// eliminated. Each variable is a step along a circuit of one brick, away from a given point.
// By total unimodularity, the integer steps reach exactly the integer points.
//
// The linking rows come first. The other rows bound the coordinates that several circuits share.
type Flat struct {
	simplex.Program

	// The cost of a solution is (Offset + the cost of its steps) / Scale.
	Offset, Scale num.Int

	meter    *halt.Meter
	p        *fold.Program
	x        []num.Int
	kernel   *tableau.System      // nil if p has a Link
	linking  []int                // the rows of Total that the first rows are
	shifts   []num.Int            // the prices of those rows that have been taken out of the costs
	circuits []sparse.Vector[int] // by variable, over the positions
	stops    []stop               // by circuit, and then by shared row
	start    Start
}

// A stop names the positions whose bounds are those of a variable.
type stop struct{ min, max int }

// Flatten returns p around x, which has a point of each brick. If p has no Link, A times
// the residual of x must be 0. The start guides the choice of circuits.
func Flatten(m *halt.Meter, shape *brick.Shape, p *fold.Program, x []num.Int, start Start) *Flat {
	f := &Flat{meter: m, p: p, x: x, start: start, Offset: p.Cost(m, x), Scale: num.One}
	residual, link := p.Residual(x), p.Linking()
	for i := range p.Total {
		f.linking = append(f.linking, i)
	}
	if p.Link == nil {
		f.kernel, f.linking = shape.Kernel(m) // the free coordinates determine the others
	}

	var shared sharedRows
	var basis echelon
	effects := f.makeRoom(link)
	for k := range p.Bricks {
		b, point, first := &p.Bricks[k], p.Point(x, k), len(f.Cost)
		basis.reduce(m, p.Matrix(k), b, point, start.of(p, k))
		for _, c := range basis.free {
			circuit := basis.circuit(c)
			m.Spend(32 * len(circuit))
			f.addCircuit(k, circuit, link, effects)
		}
		shared.add(f, k, first, &basis)
		if len(f.Cost)>>reserveBits != first>>reserveBits {
			m.Reserve("the flat program", len(f.Cost), bytesPerCircuit)
		}
	}
	for _, i := range f.linking {
		f.Rows = append(f.Rows, slices.DeleteFunc(effects[i], func(e sparse.Entry[num.Int]) bool { return e.Value.IsZero() }))
		f.Min, f.Max = append(f.Min, residual[i]), append(f.Max, residual[i])
	}
	f.stops = append(f.stops, shared.stops...)
	f.shifts = make([]num.Int, len(f.linking))
	f.Rows, f.Min, f.Max = append(f.Rows, shared.rows...), append(f.Min, shared.min...), append(f.Max, shared.max...)
	return f
}

// Memory is asked, for as much again and for the search, after every 2^reserveBits circuits.
const reserveBits, bytesPerCircuit = 16, 1500

// makeRoom allocates for the variables, and returns empty rows for their effects on Total. Those
// that are no linking rows of f are nil.
func (f *Flat) makeRoom(link *sparse.Matrix) (effects []sparse.Vector[num.Int]) {
	movable, n := make([]int, f.p.Dim()), 0 // by coordinate, and in all
	for _, b := range f.p.Bricks {
		f.meter.Spend(len(b.Min))
		for j, least := range b.Min {
			if least.Less(b.Max[j]) {
				movable[b.First()+j]++
				n++
			}
		}
	}
	f.meter.Reserve("the flat program", n, 8*num.Bytes)
	list := func() []num.Int { return make([]num.Int, 0, n+3*len(f.linking)) } // Soften adds two for each row
	f.Cost, f.Min, f.Max = list(), list(), list()
	f.circuits, f.stops = make([]sparse.Vector[int], 0, n), make([]stop, 0, n)
	effects = make([]sparse.Vector[num.Int], len(link.Rows))
	for _, i := range f.linking {
		size := 0
		for _, e := range link.Rows[i] {
			size += movable[e.At]
		}
		effects[i] = make(sparse.Vector[num.Int], 0, min(2*size, n)+2) // a guess
	}
	return effects
}

// addCircuit adds the variable for a circuit of brick k, whose first entry is its own
// coordinate. It adds the circuit's effect on each linking row to effects.
func (f *Flat) addCircuit(k int, circuit sparse.Vector[int], link *sparse.Matrix, effects []sparse.Vector[num.Int]) {
	b, own, variable := &f.p.Bricks[k], circuit[0].At, len(f.Cost)
	var cost num.Int
	if b.Cost != nil {
		cost = sparse.Dot(circuit, b.Cost)
	}
	from := f.p.Point(f.x, k)[own]
	f.Cost, f.Min, f.Max = append(f.Cost, cost), append(f.Min, b.Min[own].Sub(from)), append(f.Max, b.Max[own].Sub(from))
	for i, e := range circuit {
		for _, l := range link.Cols[b.First()+e.At] {
			row := &effects[l.At]
			if *row == nil {
				continue
			}
			if len(*row) == 0 || (*row)[len(*row)-1].At != variable {
				row.Append(variable, num.Int{})
			}
			last := &(*row)[len(*row)-1]
			last.Value = last.Value.AddSigned(e.Value, num.Of(l.Value))
		}
		circuit[i].At += f.p.Start(k)
	}
	f.circuits, f.stops = append(f.circuits, circuit), append(f.stops, stop{circuit[0].At, circuit[0].At})
}

// sharedRows collects the rows that bound basic coordinates.
type sharedRows struct {
	rows     []sparse.Vector[num.Int]
	min, max []num.Int
	stops    []stop
	scratch  sparse.Vector[num.Int]
}

// add keeps the basic coordinates of brick k within their bounds. Its circuits are the
// variables of f from first on. Coordinates in series share a row, and one that is on a
// single circuit bounds that variable.
func (s *sharedRows) add(f *Flat, k, first int, basis *echelon) {
	b, point, start := &f.p.Bricks[k], f.p.Point(f.x, k), len(s.rows)
	for i, j := range basis.basic {
		if j < 0 {
			continue
		}
		row := s.scratch[:0]
		sign := 0 // that makes the first entry 1
		for v, c := range basis.free {
			if e := basis.change(i, c); e != 0 {
				if sign == 0 {
					sign = e
				}
				row.Append(first+v, num.Of(sign*e))
			}
		}
		s.scratch = row
		at, lo, hi := f.p.Start(k)+j, b.Min[j].Sub(point[j]), b.Max[j].Sub(point[j])
		if sign < 0 {
			lo, hi = hi.Neg(), lo.Neg()
		}
		f.meter.Spend(len(basis.free) + len(s.rows) - start)
		switch same := slices.IndexFunc(s.rows[start:], func(r sparse.Vector[num.Int]) bool { return slices.Equal(r, row) }); {
		case len(row) == 0:
		case len(row) == 1:
			v := row[0].At
			f.stops[v].narrow(&f.Min[v], &f.Max[v], at, lo, hi)
		case same >= 0:
			r := start + same
			s.stops[r].narrow(&s.min[r], &s.max[r], at, lo, hi)
		default:
			s.rows, s.min, s.max = append(s.rows, slices.Clone(row)), append(s.min, lo), append(s.max, hi)
			s.stops = append(s.stops, stop{at, at})
		}
	}
}

// narrow keeps a variable with the bounds least and most between lo and hi, which are those of a position.
func (s *stop) narrow(least, most *num.Int, at int, lo, hi num.Int) {
	if least.Less(lo) {
		*least, s.min = lo, at
	}
	if hi.Less(*most) {
		*most, s.max = hi, at
	}
}

// Point returns scale times the point that steps/scale lead to. With a scale of 0, that is
// their direction.
func (f *Flat) Point(steps []num.Int, scale num.Int) []num.Int {
	x := num.Zeros(len(f.x))
	num.AddMul(x, scale, f.x)
	for v, circuit := range f.circuits {
		for _, e := range circuit {
			x[e.At] = f.meter.Made(x[e.At].AddSigned(e.Value, steps[v]))
		}
	}
	return x
}

// Sums returns, for each linear form in the sum of the bricks, what the variables add to it.
func (f *Flat) Sums(forms [][]num.Int) []sparse.Vector[num.Int] {
	sums := make([]sparse.Vector[num.Int], len(forms))
	for i, form := range forms {
		for v, circuit := range f.circuits {
			var effect num.Int
			for _, e := range circuit {
				effect = f.meter.Made(effect.AddSigned(e.Value, form[e.At%len(form)]))
			}
			if !effect.IsZero() {
				sums[i].Append(v, effect)
			}
		}
	}
	return sums
}
