package lu

// The update is that of Forrest and Tomlin (1972). When a column of B is replaced,
// its row and column of U are struck out, and a new last row and column take their
// place: the column is the new one as solved with L, and the row is the combination of
// U's rows that is zero in all the columns that remain.
//
// Vectors are indexed by slot, which is a place in the order of the pivots. A slot that
// is struck out gets the scale 0, so nothing need be deleted from the triangles.

import (
	"math"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/sparse"
)

// mostUpdates is the room for updates. More saves factorings, and lets rounding errors grow.
const mostUpdates = 200

// An Inverse is the factors of a floating-point matrix B, whose columns are replaced
// one at a time. Its solves take time by the entries that they meet, not by the size of B.
type Inverse struct {
	// Slot is the slot of each row of B, and Row the row of each of the first slots.
	Slot, Row []int

	meter          *halt.Meter
	factors        *Factors[float64]
	lower, lowerT  triangle // L by columns and by rows
	upper, upperT  triangle // U by columns and by rows
	struck         []int    // the slot that each update ended
	combinations   product[float64]
	column, weight sparse.Vector[float64] // halfway results of SolveColumn and SolveRow, for Replace
	added          int                    // entries since Factor
}

// NewInverse returns room for the inverse of a matrix of order n.
func NewInverse(m *halt.Meter, n int) *Inverse {
	slots := n + min(mostUpdates, 16+n)
	lines, scales := make([]sparse.Vector[float64], 2*n+2*slots), make([]float64, n+slots)
	ones, diagonal := scales[:n], scales[n:]
	for k := range ones {
		ones[k] = 1
	}
	return &Inverse{
		Slot: make([]int, n), Row: make([]int, n), meter: m, factors: New(m, floats{}),
		lower:  triangle{lines: lines[:n], scale: ones, ascending: true},
		lowerT: triangle{lines: lines[n : 2*n], scale: ones},
		upper:  triangle{lines: lines[2*n : 2*n+slots], scale: diagonal},
		upperT: triangle{lines: lines[2*n+slots:], scale: diagonal, ascending: true},
	}
}

// Slots returns the length of the vectors that the inverse works on.
func (b *Inverse) Slots() int { return len(b.upper.scale) }

// Factor is like [Factors.Factor], and also returns its Place. Column c of a regular
// matrix has the slot Slot[place[c]].
func (b *Inverse) Factor(cols []sparse.Vector[float64]) (place []int, regular bool) {
	f := b.factors
	if !f.Factor(cols) {
		return f.Place, false
	}
	for k, st := range f.upper.steps {
		b.Slot[st.at], b.Row[k], b.upper.scale[k] = k, st.at, st.scale
	}
	b.adopt(&b.lower, &f.lower)
	b.adopt(&b.lowerT, &f.lowerT)
	b.adopt(&b.upper, &f.upperT)
	b.adopt(&b.upperT, &f.upper)
	b.combinations.Reset()
	b.struck, b.added = b.struck[:0], 0
	return f.Place, true
}

// adopt moves the steps, renumbered by slot, into a triangle.
func (b *Inverse) adopt(t *triangle, steps *product[float64]) {
	b.meter.Spend(2*len(t.lines) + len(steps.entries))
	t.lines, t.store = t.lines[:len(b.Row)], t.store[:0]
	clear(t.lines)
	for k, e := range steps.entries {
		steps.entries[k].At = b.Slot[e.At]
	}
	for k := range steps.steps {
		at, entries := steps.step(k)
		t.lines[b.Slot[at]] = entries[:len(entries):len(entries)]
	}
}

// Add adds f times a column, which is indexed by row, to v.
func (b *Inverse) Add(v *Vector, f float64, col sparse.Vector[float64]) {
	for _, e := range col {
		v.Add(b.Slot[e.At], f*e.Value)
	}
}

// Solve replaces v by the solution of B x = v.
func (b *Inverse) Solve(v *Vector) {
	b.solveLower(v)
	b.upper.solve(b.meter, v)
}

// SolveColumn is Solve for a column that may come to replace one of B.
func (b *Inverse) SolveColumn(v *Vector) {
	b.solveLower(v)
	b.column = v.entries(b.column[:0])
	b.upper.solve(b.meter, v)
}

func (b *Inverse) solveLower(v *Vector) {
	b.lower.solve(b.meter, v)
	b.meter.Spend(b.combinations.Size())
	x := v.Value
	for k, old := range b.struck {
		slot, weights := b.combinations.step(k)
		sum := 0.0
		for _, e := range weights {
			sum += x[e.At] * e.Value
		}
		x[old] = 0
		if math.Abs(sum) > noise {
			v.Add(slot, sum)
		}
	}
}

// SolveTransposed replaces v by the solution of y B = v.
func (b *Inverse) SolveTransposed(v *Vector) {
	b.upperT.solve(b.meter, v)
	b.solveLowerTransposed(v)
}

// SolveRow sets v to the row of the inverse for a slot whose column may come to be replaced.
func (b *Inverse) SolveRow(v *Vector, slot int) {
	v.Clear()
	v.Add(slot, 1)
	b.upperT.solve(b.meter, v)
	b.weight = v.entries(b.weight[:0])
	b.solveLowerTransposed(v)
}

func (b *Inverse) solveLowerTransposed(v *Vector) {
	for k := len(b.struck) - 1; k >= 0; k-- {
		slot, weights := b.combinations.step(k)
		f := v.Value[slot]
		v.Value[slot] = 0
		if math.Abs(f) > noise {
			b.meter.Spend(len(weights))
			for _, e := range weights {
				v.Add(e.At, f*e.Value)
			}
		}
	}
	b.lowerT.solve(b.meter, v)
}

// Replace puts the column of the last SolveColumn in the place of that of the last
// SolveRow, whose slot is old, and returns its new slot. The pivot is the solved
// column's entry at old. The inverse must not be Full.
func (b *Inverse) Replace(old int, pivot float64) (slot int) {
	slot = len(b.upper.lines)
	b.upper.lines, b.upperT.lines = append(b.upper.lines, nil), append(b.upperT.lines, nil)
	b.upper.scale[old], b.upper.scale[slot] = 0, 1/pivot
	b.upper.extend(slot, b.column...)
	for _, e := range b.column {
		b.upperT.extend(e.At, sparse.Entry[float64]{At: slot, Value: e.Value})
	}
	b.combinations.entries = append(b.combinations.entries, b.weight...)
	b.combinations.close(slot, 0)
	b.struck = append(b.struck, old)
	b.added += len(b.column) + len(b.weight)
	b.meter.Spend(4*len(b.column) + len(b.weight))
	return slot
}

// Updates returns the number of columns replaced since Factor.
func (b *Inverse) Updates() int { return len(b.struck) }

// Added returns the number of entries that those replacements have added to the factors.
func (b *Inverse) Added() int { return b.added }

// Full reports whether there is no room for another replacement.
func (b *Inverse) Full() bool { return len(b.upper.lines) == b.Slots() }

// floats is the arithmetic of float64, with rounding noise taken for zero.
type floats struct{}

func (floats) Exp(a float64) int {
	if !(math.Abs(a) > 10*noise) {
		return Negligible
	}
	return int(math.Float64bits(a) >> 52 & 0x7ff)
}

func (floats) Inv(a float64) float64    { return 1 / a }
func (floats) Mul(a, b float64) float64 { return a * b }

func (floats) Scatter(x []float64, f float64, v sparse.Vector[float64]) {
	for _, e := range v {
		x[e.At] -= f * e.Value
	}
}
