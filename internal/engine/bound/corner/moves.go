package corner

import (
	"cmp"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

const (
	// mostMoves and mostNumbers limit the part of the tableau that is written out.
	mostMoves, mostNumbers = 2000, 1 << 21

	// mostViolations is the number of bounds that a single step may violate on average. Beyond it,
	// as among 0/1 variables, hardly any match is a solution.
	mostViolations = 6

	// sharedMoves limits the moves that are in both halves' tables, which more would overfill.
	sharedMoves = 2
)

// A move is a step along an edge.
type move struct {
	element, cost int64
	most          int32 // times that the variable's range allows, or more than any sum has
	j, sign       int
	column        []int64 // what it adds to the numerator of each watched variable
}

// A watch is a basic variable that is fractional or that some move changes.
type watch struct {
	j            int
	fall, rise   int64 // what its bounds allow, in numerators
	fraction     int64
	slot, misses int // the moves that violate a bound by themselves
}

// moves is the corner's problem in words: which steps make the watched variables whole,
// within their bounds and within the room for costs?
type moves struct {
	// The moves are divided into halves. Each half is there twice: to be listed in the table, and
	// negated, to be looked up in it.
	listed, probed [2][]move
	// The group's elements are mapped to integers modulo the order, by a random combination of
	// the numerators. The steps must add up to the shortfall.
	shortfall   int64
	order, room int64
	all         bool // no move that fits the room is left out
	watched     []watch
	taken       []*move
}

// moves returns the problem of a solution that costs at most the target, or nil if it does not suit the search.
func (v *vertex) moves(target num.Int) *moves {
	room := target.Mul(v.costDen).Sub(v.cost)
	fitting, _ := slices.BinarySearchFunc(v.edges, room.Add(num.One), func(e edge, cost num.Int) int { return e.cost.Cmp(cost) })
	edges := v.edges[:min(fitting, mostMoves)]
	columns, ok := v.columns(edges)
	if !ok {
		return nil
	}
	watched, violations := v.watch(columns)
	if violations > mostViolations*len(edges) || len(watched) > mostNumbers/max(1, len(edges)) {
		return nil
	}

	// Rounding costs down keeps every sum that fits the room.
	shift := max(0, room.BitLen()-60)
	c := &moves{order: v.order, room: room.Lead(shift), all: len(edges) == fitting, watched: watched}
	random, weights, place := rand.New(rand.NewPCG(1, 1)), make([]int64, len(v.basic)), make([]int, len(v.basic))
	for k, w := range watched {
		weights[w.slot], place[w.slot] = random.Int64N(v.order), k
		c.shortfall = c.addProduct(c.shortfall, weights[w.slot], -w.fraction)
	}
	v.meter.Reserve("the tableau of the cheapest variables", len(edges)*len(watched), 8)
	for k, e := range edges {
		v.meter.Spend(len(watched) + 20*len(columns[k]))
		most, _ := num.Min(v.program.Max[e.j].Sub(v.program.Min[e.j]), num.Of(mostSteps+1)).Word()
		step := move{cost: e.cost.Lead(shift), most: int32(most), j: e.j, sign: e.sign, column: make([]int64, len(watched))}
		for _, entry := range columns[k] {
			step.column[place[entry.At]] += entry.Value
			step.element = c.addProduct(step.element, weights[entry.At], entry.Value)
		}
		c.assign(k, step)
	}
	return c
}

// assign adds the move that is k-th in cost to a half. The first few go with whichever
// half is listed, if they cost nothing: they multiply a list's length by their range, and that
// list is far the shorter.
func (c *moves) assign(k int, step move) {
	c.listed[k%2] = append(c.listed[k%2], step)
	if k < sharedMoves && step.cost == 0 {
		c.listed[1-k%2] = append(c.listed[1-k%2], step)
		return
	}
	step.element = c.addProduct(0, step.element, -1)
	c.probed[k%2] = append(c.probed[k%2], step)
}

// addProduct returns sum + a*b modulo the order. The first two must not be negative.
func (c *moves) addProduct(sum, a, b int64) int64 {
	high, low := bits.Mul64(uint64(a), uint64(b%c.order+c.order))
	return (sum + int64(bits.Rem64(high, low, uint64(c.order)))) % c.order
}

// columns returns the edges' columns of the tableau, and whether their numerators are short.
func (v *vertex) columns(edges []edge) ([]sparse.Vector[int64], bool) {
	solved, residual := v.inverse.NewVector(), make([]int64, len(v.basic))
	columns, size := make([]sparse.Vector[int64], len(edges)), 0
	for k, e := range edges {
		columns[k] = v.column(e, &solved, residual)
		if columns[k] == nil {
			if factor := v.missingFactor(&solved); factor > 0 && v.refine(factor) {
				return v.columns(edges)
			}
		}
		size += len(columns[k])
		if columns[k] == nil || size > mostNumbers {
			return nil, false
		}
	}
	return columns, true
}

// watch returns the variables to watch, with the most often violated first, and the number of violations by single steps.
func (v *vertex) watch(columns []sparse.Vector[int64]) (watched []watch, violations int) {
	p, far := v.program, num.One.Lsh(61)
	all, moved := make([]watch, len(v.basic)), make([]bool, len(v.basic))
	for slot, j := range v.basic {
		v.meter.Spend(50)
		x, w := v.x.Num[j], &all[slot]
		_, fraction := v.meter.Made(x).DivMod(v.x.Den)
		w.j, w.slot = j, slot
		w.fraction, _ = fraction.Word()
		w.fall, _ = num.Min(x.Sub(p.Min[j].Mul(v.x.Den)), far).Word()
		w.rise, _ = num.Min(p.Max[j].Mul(v.x.Den).Sub(x), far).Word()
	}
	for _, column := range columns {
		v.meter.Spend(3 * len(column))
		for _, e := range column {
			w := &all[e.At]
			moved[e.At] = true
			if e.Value > w.rise || -e.Value > w.fall {
				w.misses++
				violations++
			}
		}
	}
	watched = slices.DeleteFunc(all, func(w watch) bool { return !moved[w.slot] && w.fraction == 0 })
	slices.SortFunc(watched, func(a, b watch) int { return cmp.Or(b.misses-a.misses, cmp.Compare(a.fall, b.fall), a.j-b.j) })
	return watched, violations
}

// reach returns the point that the steps lead to, or nil if that is no solution.
func (v *vertex) reach(c *moves, taken []*move) []num.Int {
	change := func(k int) (sum int64) {
		v.meter.Spend(2 * len(taken))
		for _, step := range taken {
			sum += step.column[k]
		}
		return sum
	}
	for k, w := range c.watched {
		if sum := change(k); sum > w.rise || -sum > w.fall || (w.fraction+sum)%c.order != 0 {
			return nil
		}
	}
	x := slices.Clone(v.x.Num)
	for k, w := range c.watched {
		x[w.j] = x[w.j].Add(num.Of(change(k)))
	}
	for _, step := range taken {
		x[step.j] = x[step.j].Add(num.Of(int64(step.sign) * c.order))
	}
	x = x[:len(v.program.Cost)]
	for j := range x {
		x[j] = v.meter.Made(x[j]).Quo(v.x.Den)
	}
	return x
}
