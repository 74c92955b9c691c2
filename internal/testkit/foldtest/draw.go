package foldtest

import (
	"math/rand/v2"
	"slices"

	"pgregory.net/rapid"
)

// Random draws a source of uniform randomness. rapid's own draws lean to small
// values, which make dull programs.
func Random(t *rapid.T) *rand.Rand {
	return rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), rapid.Uint64().Draw(t, "stream")))
}

// LineSums returns the matrix of the row and column sums of an l×m layer.
func LineSums(l, m int) [][]int {
	a := make([][]int, l+m)
	for i := range a {
		a[i] = make([]int, l*m)
	}
	for cell := range l * m {
		a[cell/m][cell], a[l+cell%m][cell] = 1, 1
	}
	return a
}

// Loose returns a program over a, with d columns and entries from floor upward.
// Its bricks are small boxes around a point. It is feasible more often than not,
// and otherwise has an empty type or a Total that is a little off.
func Loose(random *rand.Rand, a [][]int, d, types, floor int) *Program {
	p := &Program{A: a, Total: make([]int, d)}
	costly := random.IntN(2) == 0
	for range types {
		t, x := Type{Count: []int{1, 1, 1, 2, 0, 3}[random.IntN(6)]}, make([]int, d)
		for j := range x {
			x[j] = floor + random.IntN(3)
			t.Min, t.Max = append(t.Min, max(floor, x[j]-random.IntN(3))), append(t.Max, x[j]+random.IntN(3))
			p.Total[j] += t.Count * x[j]
			if costly {
				t.Cost = append(t.Cost, random.IntN(19)-9)
			}
		}
		for _, row := range a {
			t.RHS = append(t.RHS, Dot(row, x))
		}
		p.Types = append(p.Types, t)
	}
	switch j := random.IntN(max(d, 1)); random.IntN(8) {
	case 0:
		if d > 0 {
			p.Total[j]++
		}
	case 1:
		if d > 0 && types > 0 {
			p.Types[random.IntN(types)].Max[j] -= 2
		}
	case 2, 3, 4:
		if moves := p.kernel(random, 1); len(moves) > 0 {
			p.shift(moves[0], 1+random.IntN(3), floor)
		}
	}
	return p
}

// Matrix returns a matrix with entries from -2 to 2.
func Matrix(random *rand.Rand, rows, cols int) [][]int {
	a := make([][]int, rows)
	for i := range a {
		for range cols {
			a[i] = append(a[i], random.IntN(5)-2)
		}
	}
	return a
}

// SetLink gives p so many random linking rows. Total becomes its image, or a little more.
func (p *Program) SetLink(random *rand.Rand, rows int) {
	p.Link = Matrix(random, rows, p.Dim())
	p.Total = p.linked(p.Total)
	p.Total[0] += random.IntN(2) * random.IntN(12)
}

func (p *Program) shift(move []int, times, floor int) {
	for j, v := range move {
		if floor >= 0 && p.Total[j]+times*v < 0 {
			return
		}
	}
	for j, v := range move {
		p.Total[j] += times * v
	}
}

// kernel returns up to n random nonzero vectors of 0, 1 and -1 in the kernel of A.
func (p *Program) kernel(random *rand.Rand, n int) (moves [][]int) {
	d := len(p.Total)
	all := p.Points(Type{RHS: make([]int, len(p.A)), Min: slices.Repeat([]int{-1}, d), Max: slices.Repeat([]int{1}, d)})
	all = slices.DeleteFunc(all, func(x []int) bool { return Dot(x, x) == 0 })
	for len(all) > 0 && len(moves) < n {
		moves = append(moves, all[random.IntN(len(all))])
	}
	return moves
}

// Tight returns a program over a, with d columns and no negative entries, that has a
// real solution and often no integer one. Each brick is the box between a point and
// up to room steps from it along the kernel. Where some half steps add up to an
// integer vector, Total takes them.
func Tight(random *rand.Rand, a [][]int, d, types, room int) *Program {
	p := &Program{A: a, Total: make([]int, d)}
	var moves [][]int
	halves, all := 0, p.kernel(random, 40*types)
	for try := 0; try < 10 && halves == 0; try++ {
		moves = p.circuits(all[len(all)*try/10:], types)
		halves = evenSubset(random, moves, d)
	}
	costly := random.IntN(2) == 0
	for k, move := range moves {
		steps := 1 + random.IntN(room)
		t, x := Type{Count: 1, Min: make([]int, d)}, make([]int, d)
		taken := 2*random.IntN(steps) + halves>>k&1
		for j, v := range move {
			x[j], t.Max = steps*max(-v, 0), append(t.Max, steps*v*v)
			p.Total[j] += 2*x[j] + taken*v
			if costly {
				t.Cost = append(t.Cost, random.IntN(19)-9)
			}
		}
		for _, row := range a {
			t.RHS = append(t.RHS, Dot(row, x))
		}
		p.Types = append(p.Types, t)
	}
	for j := range p.Total {
		p.Total[j] /= 2
	}
	return p
}

// circuits returns the first n of the moves that are circuits, and differ in more
// than their sign.
func (p *Program) circuits(moves [][]int, n int) (chosen [][]int) {
	for _, move := range moves {
		t := Type{RHS: make([]int, len(p.A))}
		for _, v := range move {
			t.Min, t.Max = append(t.Min, min(v, 0)), append(t.Max, max(v, 0))
		}
		parallel := func(m []int) bool { return Dot(m, move)*Dot(m, move) == Dot(m, m)*Dot(move, move) }
		if len(chosen) < n && !slices.ContainsFunc(chosen, parallel) && len(p.Points(t)) == 2 {
			chosen = append(chosen, move)
		}
	}
	return chosen
}

// evenSubset returns, as bits, a random set of moves whose sum is even. It is
// empty only if no other is.
func evenSubset(random *rand.Rand, moves [][]int, d int) int {
	var even []int
	for set := 1; set < 1<<len(moves); set++ {
		odd := false
		for j := 0; j < d && !odd; j++ {
			for k, move := range moves {
				odd = odd != (set>>k&1*move[j] != 0)
			}
		}
		if !odd {
			even = append(even, set)
		}
	}
	if even == nil {
		return 0
	}
	return even[random.IntN(len(even))]
}
