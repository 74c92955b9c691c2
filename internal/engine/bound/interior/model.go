package interior

import (
	"slices"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/linear/cholesky"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
	"github.com/unimod/unimod/internal/sparse"
)

const (
	// mostShares bounds the parts into which the bricks are divided for the cores. Each
	// has its own copy of the Schur complement.
	mostShares = 8

	// shareWork is the least work in a step that is worth a share of its own.
	shareWork = 1 << 17

	// A step takes about variableWork for each variable, and the cube of the side of each matrix that it
	// factors, over cubeShare.
	variableWork, cubeShare = 20, 12

	// longest is the bit length past which numbers are scaled down, so that products of a
	// few of them stay within the range of a float64.
	longest = 128
)

// New returns the method at its starting point for the relaxation of p.
func New(m *halt.Meter, p *fold.Program) *Method {
	links, t, factors := len(p.Total), len(p.Bricks), 0.0
	s := &Method{meter: m, p: p, bricks: make([]brick, t)}
	for k := range p.Bricks {
		rows := len(p.Bricks[k].RHS)
		s.rows, factors = max(s.rows, rows), factors+4*float64(rows)*float64(rows+8)
	}
	shares := min(t, 1+int(min(StepWork(p)/(shareWork+float64(links)*float64(links)), mostShares-1)))
	m.ReserveBytes("the relaxation", 200*float64(t)+100*float64(p.Positions())+factors)
	s.grain = (t + shares - 1) / max(shares, 1)
	s.shares = make([]share, (t+s.grain-1)/max(s.grain, 1))
	s.chooseScales()
	s.readMatrix()

	anchors := make([][]num.Int, len(s.shares))
	par.Each(m, t, s.grain, func(m *halt.Meter, lo, hi int) {
		anchors[lo/s.grain] = s.readBricks(m, lo, hi)
	})
	sum := make([]num.Int, p.Dim())
	for _, part := range anchors {
		num.AddTo(sum, part)
	}
	s.prices, s.total = vector(links), vector(links)
	for i, v := range p.Linked(sum) {
		s.linking, s.total[i] = append(s.linking, i), p.Total[i].Sub(v).Ldexp(-s.ValueShift)
	}
	s.keepLinks(s.usedLinks())
	s.start()
	return s
}

// StepWork returns about the work that one step takes on p. It takes the bricks to be of their mean size.
func StepWork(p *fold.Program) float64 {
	t, links := float64(len(p.Bricks)), float64(len(p.Total))
	rows := float64(p.Rows()-len(p.Total)) / max(t, 1)
	return variableWork*float64(p.Positions()) + t*(rows*rows*rows/cubeShare+links*(links/2+2*rows)) + links*links*links/cubeShare
}

// vector returns n zeros, and room for the position 0 that an empty line refers to.
func vector(n int) []float64 { return make([]float64, max(n, 1)) }

// readMatrix reads the columns and the envelope of each shape.
func (s *Method) readMatrix() {
	d, linking := s.p.Dim(), s.p.Linking()
	s.columns, s.envelopes = make([]column, 2*d), map[*fold.Shape][]int{}
	for k := range s.p.Bricks {
		b := &s.p.Bricks[k]
		if s.envelopes[b.Shape] != nil {
			continue
		}
		first := make([]int, len(b.RHS))
		for i := range first {
			first[i] = i
		}
		for j, own := range s.p.Matrix(k).Cols {
			s.meter.Spend(64)
			j += b.First()
			s.columns[j], s.columns[d+j] = newColumn(own, linking.Cols[j], 1), newColumn(own, linking.Cols[j], -1)
			for _, e := range own {
				first[e.At] = min(first[e.At], own[0].At)
			}
		}
		s.envelopes[b.Shape] = first
	}
}

// usedLinks reports for each linking row whether it has a variable.
func (s *Method) usedLinks() []bool {
	columns, used := make([]bool, len(s.columns)), make([]bool, len(s.linking))
	for k := range s.bricks {
		s.meter.Spend(len(s.bricks[k].variables))
		for i := range s.bricks[k].variables {
			columns[s.bricks[k].variables[i].column] = true
		}
	}
	for j, c := range s.columns {
		for _, e := range c.linkEntries {
			used[e.At] = used[e.At] || columns[j]
		}
	}
	return used
}

// keepLinks drops all but the given linking rows, and makes room for a step on those.
func (s *Method) keepLinks(keep []bool) {
	place, n := make([]int, len(keep)), 0
	for i := range keep {
		place[i] = n
		if keep[i] {
			s.linking[n], s.total[n], s.prices[n] = s.linking[i], s.total[i], s.prices[i]
			n++
		}
	}
	for j := range s.columns {
		c := &s.columns[j]
		c.linkEntries = slices.DeleteFunc(c.linkEntries, func(e sparse.Entry[float64]) bool { return !keep[e.At] })
		for k, e := range c.linkEntries {
			c.linkEntries[k].At = place[e.At]
		}
	}
	s.links, s.linking, s.total, s.prices = n, s.linking[:n], s.total[:max(n, 1)], s.prices[:max(n, 1)]
	s.pricesStep, s.floor, s.dense = vector(n), vector(n), make([]int, n)
	s.meter.ReserveBytes("the relaxation", float64(len(s.shares))*(4*float64(n)*float64(n)+8*float64(s.rows)*float64(s.rows+2*n)+24*float64(len(s.columns))))
	for i := range s.shares {
		s.shares[i].resize(s.rows, n, len(s.columns))
	}
}

// chooseScales sets the shifts, by the right-hand sides and the costs.
func (s *Method) chooseScales() {
	values, costs := longestOf(s.p.Total), 0
	for k := range s.p.Bricks {
		b := &s.p.Bricks[k]
		s.meter.Spend(len(b.RHS) + len(b.Cost))
		values, costs = max(values, longestOf(b.RHS)), max(costs, longestOf(b.Cost))
	}
	s.ValueShift, s.CostShift = max(values-longest, 0), max(costs-longest, 0)
}

func longestOf(v []num.Int) (bits int) {
	for _, a := range v {
		if _, short := a.Word(); !short {
			bits = max(bits, a.BitLen())
		}
	}
	return bits
}

// readBricks sets up the bricks from lo to hi, and returns the sum of their anchors.
func (s *Method) readBricks(m *halt.Meter, lo, hi int) (anchors []num.Int) {
	d, count, floats := s.p.Dim(), 0, 0
	for k := lo; k < hi; k++ {
		rows := len(s.p.Bricks[k].RHS)
		floats += 4*max(rows, 1) + cholesky.Size(rows)
		m.Spend(len(s.p.Bricks[k].Min))
		for j, least := range s.p.Bricks[k].Min {
			if least.Less(s.p.Bricks[k].Max[j]) {
				count++
			}
		}
	}
	variables, store := make([]variable, 0, count), make([]float64, floats)
	take := func(n int) (v []float64) {
		v, store = store[:n:n], store[n:]
		return v
	}
	anchors = make([]num.Int, d)
	var forced []bool
	var origin []num.Int
	var ranges []ceiling
	var uncapped []variable
	for k := lo; k < hi; k++ {
		given, b := &s.p.Bricks[k], &s.bricks[k]
		m.Spend(8 * len(given.Min))
		own := max(len(given.RHS), 1)
		*b = brick{rhs: take(own), duals: take(own), dualsStep: take(own), residual: take(own), factor: take(cholesky.Size(len(given.RHS)))}
		b.first, origin, forced = s.envelopes[given.Shape], origin[:0], forced[:0]
		variables, ranges, uncapped = variables[len(variables):], ranges[:0], uncapped[:0]
		for j := range given.Min {
			origin, forced = append(origin, given.Anchor(j)), append(forced, false)
		}
		num.AddTo(fold.Of(given, anchors), origin)
		for i, row := range s.p.Matrix(k).Rows {
			left := given.RHS[i].Sub(sparse.Dot(row, origin))
			b.rhs[i] = left.Ldexp(-s.ValueShift)
			if left.IsZero() && isForcing(row, given) {
				for _, e := range row {
					forced[e.At] = true
				}
			}
		}
		for j := range origin {
			up := variable{column: int32(given.First() + j)}
			if given.Cost != nil {
				up.cost = given.Cost[j].Ldexp(-s.CostShift)
			}
			down := variable{column: int32(d) + up.column, cost: -up.cost}
			switch least, most := given.Min[j], given.Max[j]; {
			case forced[j]:
			case least.IsInf() && most.IsInf():
				uncapped = append(uncapped, up, down)
			case least.IsInf():
				uncapped = append(uncapped, down)
			case most.IsInf():
				uncapped = append(uncapped, up)
			case least.Less(most):
				width := min(most.Sub(least).Ldexp(-s.ValueShift), 1<<(2*longest))
				variables, ranges = append(variables, up), append(ranges, ceiling{slack: max(width, 1.0/(1<<longest))})
			}
		}
		variables = append(variables, uncapped...)
		b.variables, b.ceilings = variables, slices.Clone(ranges)
	}
	return anchors
}

// isForcing reports whether the coordinates of b can only move a row one way from their anchors.
// If they meet it there, they must stay, and would leave the method no interior.
func isForcing(row sparse.Vector[int], b *fold.Brick) bool {
	var rises, falls bool
	for _, e := range row {
		least, most := b.Min[e.At], b.Max[e.At]
		if up, down := least.Less(most) && (!least.IsInf() || most.IsInf()), least.IsInf(); e.Value > 0 {
			rises, falls = rises || up, falls || down
		} else {
			rises, falls = rises || down, falls || up
		}
	}
	return !rises || !falls
}
