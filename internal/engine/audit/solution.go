package audit

import (
	"fmt"
	"math/big"
	"runtime"
	"sync"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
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
	rows, cols := p.Shape()
	m.Reserve("checking the solution", rows*cols, 32*(1+min(p.Types, runtime.GOMAXPROCS(0))))
	all := newTally(m, p)
	var mu sync.Mutex
	err := p.eachShare(m, func(m *halt.Meter, lo, hi int) error {
		t := newTally(m, p)
		var term Term
		for k := lo; k < hi; k++ {
			p.Type(k, &t.rules)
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
		mu.Lock()
		defer mu.Unlock()
		num.AddTo(all.total, t.total)
		for j := range t.products {
			all.total[j] = all.total[j].Add(m.Made(t.products[j].Take()))
		}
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
	m          *halt.Meter
	rows, cols int
	total      []num.Int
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
	rows, cols := p.Shape()
	sizes := p.SumSizes()
	return &tally{
		Problem: p, m: m, rows: rows, cols: cols,
		total: make([]num.Int, rows*cols), x: make([]num.Int, rows*cols), sums: make([]num.Int, sizes[0]+sizes[1]),
	}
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
	t.m.Spend(len(t.A.Cols[j]) * (1 + change.BitLen()/64))
	for _, e := range t.A.Cols[j] {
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
	total := t.total
	if t.Link != nil {
		total = nil
		for _, row := range t.Link.Rows {
			t.m.Spend(len(row))
			total = append(total, t.m.Made(sparse.Dot(row, t.total)))
		}
	}
	for i, row := range t.Total {
		sums := total[i*len(row):][:len(row)]
		for j, got := range sums {
			if want := num.FromBig(row[j]); !got.Eq(want) && !(t.Surplus && got.Less(want)) {
				return fault.Invalid("the solution adds up to %s where %s%s is %s", text.Number(got), t.TotalName, t.index(i, j), text.Number(want))
			}
		}
		if most := At(t.RowLimits, i); most != nil && num.FromBig(most).Less(num.Sum(sums)) {
			return fault.Invalid("the solution takes %s from supplier %d in all, but the problem's %s[%d] is %s", text.Number(num.Sum(sums)), i, t.SumNames[0], i, text.Number(num.FromBig(most)))
		}
	}
	if !cost.Eq(t.cost) {
		return fault.Invalid("the solution costs %s, but its Cost is %s", text.Number(t.cost), text.Number(cost))
	}
	return nil
}
