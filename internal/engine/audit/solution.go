package audit

import (
	"cmp"
	"fmt"
	"math/big"
	"runtime"
	"sync"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/text"
)

// A Term is a view of Count copies of a point.
type Term struct {
	Count *big.Int
	Point [][]*big.Int
}

// Verify returns nil if types holds the terms of a solution of p, which must have
// passed Check, at the given cost. Otherwise it returns an ErrInvalid that says
// what is wrong. It reads each term through view, whose Term is scratch.
func Verify[T any](m *halt.Meter, p *Problem, types [][]T, cost *big.Int, view func(*T, *Term)) error {
	if len(types) != p.Types {
		return fault.Invalid("the solution has %d %s, not %d", len(types), p.TypesName, p.Types)
	}
	rows, cols := p.meanShape()
	m.Reserve("checking the solution", rows*cols, 32*(1+min(p.Types, runtime.GOMAXPROCS(0))))
	all := newTally(m, p)
	var mu sync.Mutex
	err := p.eachShare(m, func(m *halt.Meter, lo, hi int) error {
		t := newTally(m, p)
		var term Term
		for k := lo; k < hi; k++ {
			t.begin(k)
			count := CountOf(t.rules.Count)
			t.left = count
			for i := range types[k] {
				view(&types[k][i], &term)
				if err := t.add(&term, i == 0); err != nil {
					return fmt.Errorf("the solution's %s[%d][%d]: %w", p.TypesName, k, i, err)
				}
			}
			if !t.left.IsZero() {
				return fault.Invalid("the solution's %s[%d]: the counts add up to %s, not %s", p.TypesName, k, text.Number(count.Sub(t.left)), text.Number(count))
			}
		}
		t.link()
		mu.Lock()
		defer mu.Unlock()
		num.AddTo(all.linked, t.linked)
		all.cost = all.cost.Add(t.cost)
		return nil
	})
	if err != nil {
		return err
	}
	return all.compare(num.FromBigOr(cost, num.Int{}))
}

// A tally adds up terms. The terms of a type differ in few entries and their counts
// may be long, so it multiplies only the changes from one term to the next: a change
// holds for all the copies that are left.
type tally struct {
	*Problem
	m      *halt.Meter
	linked []num.Int // what the types of earlier shapes add to Total

	shape      Matrices // of the type at hand
	rows, cols int
	total      []num.Int         // of its points, and those of the types of that shape before it
	products   []num.Accumulator // more for the total, from changes that hold for several copies
	cost       num.Int

	rules Type
	left  num.Int   // of the type's count
	x     []num.Int // the point at hand
	sums  []num.Int // of x
}

// productBytes is about the memory of a num.Accumulator.
const productBytes = 200

func newTally(m *halt.Meter, p *Problem) *tally {
	return &tally{Problem: p, m: m, linked: make([]num.Int, max(len(p.Total)*len(p.Total[0]), len(p.TotalMax)))}
}

// begin goes on to type k.
func (t *tally) begin(k int) {
	t.Type(k, &t.rules)
	shape := t.shape
	if !t.Layers() {
		shape = t.Matrices(k)
	}
	if t.x != nil && shape == t.shape {
		return
	}
	t.link()
	sizes := t.SumSizes(k)
	t.shape, t.sums = shape, make([]num.Int, sizes[0]+sizes[1])
	t.rows, t.cols = t.Shape(k)
	t.total, t.x = make([]num.Int, t.rows*t.cols), make([]num.Int, t.rows*t.cols)
}

// link moves the total of the shape at hand to the linking rows.
func (t *tally) link() {
	for j, sum := range t.total {
		if t.products != nil {
			sum = sum.Add(t.m.Made(t.products[j].Take()))
		}
		if t.shape.Link == nil {
			t.linked[j] = t.linked[j].Add(sum)
			continue
		}
		for _, e := range t.shape.Link.Cols[j] {
			t.linked[e.At] = t.linked[e.At].Add(t.m.Made(sum.Mul(num.Of(e.Value))))
		}
	}
	t.total, t.products = nil, nil
}

// add takes in a term, which may be the first of its type.
func (t *tally) add(term *Term, first bool) error {
	switch {
	case term.Count == nil:
		return fault.Invalid("Count is nil")
	case term.Count.Sign() < 0:
		return fault.Invalid("Count is %s, which is negative", text.Number(num.FromBig(term.Count)))
	case len(term.Point) != t.rows:
		return fault.Invalid("%s has %d rows, not %d", t.PointName, len(term.Point), t.rows)
	}
	if first {
		num.Clear(t.x)
		num.Clear(t.sums)
	}
	if t.products == nil && !t.left.Eq(num.One) {
		t.m.Reserve("checking the solution", len(t.total), productBytes)
		t.products = make([]num.Accumulator, len(t.total))
	}
	if err := t.read(term.Point); err != nil {
		return err
	}
	t.left = t.m.Made(t.left.Sub(num.FromBig(term.Count)))
	return t.checkSums()
}

// read takes in a point. Most entries are 0 and were so before, and then only a bound can be broken.
func (t *tally) read(point [][]*big.Int) error {
	x, bounded := t.x, len(t.rules.Min)+len(t.rules.Max) > 0
	for i, row := range point {
		if len(row) != t.cols {
			return fault.Invalid("%s has a row of %d entries, not %d", t.PointName, len(row), t.cols)
		}
		t.m.Spend(2 * len(row))
		for j, entry := range row {
			if entry == nil {
				return fault.Invalid("%s%s is nil", t.PointName, t.index(i, j))
			}
			if !bounded && len(entry.Bits()) == 0 && x[i*len(row)+j].IsZero() {
				continue
			}
			if err := t.set(i, j, entry); err != nil {
				return err
			}
		}
	}
	return nil
}

// set takes in the entry in row i and column j.
func (t *tally) set(i, j int, entry *big.Int) error {
	t.m.Spend(len(entry.Bits()))
	v, at := num.FromBig(entry), i*t.cols+j
	switch least, most := Entry(t.rules.Min, i, j), Entry(t.rules.Max, i, j); {
	case v.Sign() < 0 && t.Layers():
		return t.outside(i, j, v, "which is negative")
	case least != nil && v.Less(num.FromBig(least)):
		return t.outside(i, j, v, "but Min is "+text.Number(num.FromBig(least)))
	case most != nil && num.FromBig(most).Less(v):
		return t.outside(i, j, v, "but Max is "+text.Number(num.FromBig(most)))
	case v.Eq(t.x[at]):
		return nil
	}
	change := v.Sub(t.x[at])
	num.Put(&t.x[at], v)
	t.addToSums(i, j, change)
	if t.left.Eq(num.One) {
		num.Put(&t.total[at], t.total[at].Add(change))
	} else {
		t.m.Long(t.products[at].AddMul(change, t.left))
	}
	if unit := Entry(t.rules.Cost, i, j); unit != nil {
		t.cost = t.cost.Add(t.m.Made(change.Mul(num.FromBig(unit)).Mul(t.left)))
	}
	return nil
}

func (t *tally) addToSums(i, j int, change num.Int) {
	if t.Layers() {
		num.Put(&t.sums[i], t.sums[i].Add(change))
		num.Put(&t.sums[t.rows+j], t.sums[t.rows+j].Add(change))
		return
	}
	t.m.Spend(len(t.shape.A.Cols[j]) * (1 + change.BitLen()/64))
	for _, e := range t.shape.A.Cols[j] {
		num.Put(&t.sums[e.At], t.sums[e.At].Add(change.Mul(num.Of(e.Value))))
	}
}

// index returns the suffix that selects row i, column j of a point or of Total.
func (p *Problem) index(i, j int) string {
	if p.Layers() {
		return fmt.Sprintf("[%d][%d]", i, j)
	}
	return fmt.Sprintf("[%d]", j)
}

func (t *tally) outside(i, j int, v num.Int, why string) error {
	return fault.Invalid("%s%s is %s, %s", t.PointName, t.index(i, j), text.Number(v), why)
}

func (t *tally) checkSums() error {
	t.m.Spend(len(t.sums))
	if len(t.rules.SumsMax) > 0 {
		return within(t.PointName+" gives", t.SumNames[0], t.sums, t.rules.Sums[0], t.rules.SumsMax)
	}
	for field, got := range [2][]num.Int{t.sums, t.sums[len(t.sums)-len(t.rules.Sums[1]):]} {
		capacities, name := t.Capacities && field == 0, t.SumNames[field]
		for i, given := range t.rules.Sums[field] {
			switch want := num.FromBigOr(given, num.Inf); {
			case capacities && want.Less(got[i]):
				return fault.Invalid("%s takes %s from supplier %d, but %s[%d] is %s", t.PointName, text.Number(got[i]), i, name, i, text.Number(want))
			case !capacities && !want.Eq(got[i]):
				return fault.Invalid("%s gives %s where %s[%d] is %s", t.PointName, text.Number(got[i]), name, i, text.Number(want))
			}
		}
	}
	return nil
}

// compare checks what all terms add up to.
func (t *tally) compare(cost num.Int) error {
	if len(t.TotalMax) > 0 {
		return cmp.Or(within("the solution adds up to", t.TotalName, t.linked, t.Total[0], t.TotalMax), t.compareCost(cost))
	}
	for i, row := range t.Total {
		sums := t.linked[i*len(row):][:len(row)]
		for j, got := range sums {
			if want := num.FromBig(row[j]); !got.Eq(want) && !(t.Surplus && got.Less(want)) {
				return fault.Invalid("the solution adds up to %s where %s%s is %s", text.Number(got), t.TotalName, t.index(i, j), text.Number(want))
			}
		}
		if most := At(t.RowLimits, i); most != nil && num.FromBig(most).Less(num.Sum(sums)) {
			return fault.Invalid("the solution takes %s from supplier %d in all, but the problem's %s[%d] is %s", text.Number(num.Sum(sums)), i, t.SumNames[0], i, text.Number(num.FromBig(most)))
		}
	}
	return t.compareCost(cost)
}

func (t *tally) compareCost(cost num.Int) error {
	if !cost.Eq(t.cost) {
		return fault.Invalid("the solution costs %s, but its Cost is %s", text.Number(t.cost), text.Number(cost))
	}
	return nil
}

// within checks some values against the named lower ends, and the upper ends that go with them.
func within(what, name string, values []num.Int, lo, hi []*big.Int) error {
	for i, got := range values {
		if least := num.FromBigOr(At(lo, i), got); got.Less(least) {
			return fault.Invalid("%s %s where %s[%d] is %s", what, text.Number(got), name, i, text.Number(least))
		}
		if most := num.FromBigOr(hi[i], got); most.Less(got) {
			return fault.Invalid("%s %s where %sMax[%d] is %s", what, text.Number(got), name, i, text.Number(most))
		}
	}
	return nil
}
