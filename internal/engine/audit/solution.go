package audit

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"runtime"
	"sync"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/limit"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/par"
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
func Verify[T any](ctx context.Context, p *Problem, types [][]T, cost *big.Int, view func(*T, *Term)) error {
	if len(types) != p.Types {
		return fault.Invalid("the solution has %d %s, not %d", len(types), p.TypesName, p.Types)
	}
	a, err := p.matrix(ctx)
	if err != nil {
		return err
	}
	all := newTally(p, a)
	var mu sync.Mutex
	err = par.Chunks(ctx, p.Types, p.grain(), func(lo, hi int) error {
		t := newTally(p, a)
		var term, before Term
		for k := lo; k < hi; k++ {
			p.Type(k, &t.rules)
			t.left, t.last = CountOf(t.rules.Count), nil
			for i := range types[k] {
				if i > 0 {
					view(&types[k][i-1], &before)
					t.last = before.Point
				}
				view(&types[k][i], &term)
				if err := t.add(ctx, &term); err != nil {
					return fmt.Errorf("the solution's %s[%d][%d]: %w", p.TypesName, k, i, err)
				}
			}
			if want := CountOf(t.rules.Count); !t.left.IsZero() {
				return fault.Invalid("the solution's %s[%d]: the counts add up to %s, not %s", p.TypesName, k, text.Number(want.Sub(t.left)), text.Number(want))
			}
		}
		mu.Lock()
		defer mu.Unlock()
		num.AddTo(all.total, t.total)
		all.cost = all.cost.Add(t.cost)
		return nil
	})
	if err != nil {
		return err
	}
	return all.compare(num.FromBigOr(cost, num.Int{}))
}

// matrix returns the matrix that gives the sums of a point, if memory has room for
// it and for a tally on each core.
func (p *Problem) matrix(ctx context.Context) (*sparse.Matrix, error) {
	rows, cols := p.shape()
	tallies := 1 + min(p.Types, runtime.GOMAXPROCS(0))
	if err := limit.Memory("checking the solution", float64(rows*cols)*float64(88+32*tallies)); err != nil || !p.layers() {
		return p.A, err
	}
	return halt.Run(ctx, func(m *halt.Meter) (*sparse.Matrix, error) { return sparse.LineSums(m, rows, cols), nil })
}

// A tally adds up terms. The terms of a type often differ in few entries and
// share the rest, so it follows the changes from one to the next: a change holds
// for all the copies that are left.
type tally struct {
	*Problem
	a     *sparse.Matrix
	total []num.Int
	cost  num.Int

	rules Type
	left  num.Int      // of the type's count
	last  [][]*big.Int // the type's point before, or nil
	x     []num.Int    // its values
	sums  []num.Int    // a x
	moved []int        // sums that the term at hand has changed
}

func newTally(p *Problem, a *sparse.Matrix) *tally {
	d := len(a.Cols)
	return &tally{Problem: p, a: a, total: make([]num.Int, d), x: make([]num.Int, d), sums: make([]num.Int, len(a.Rows))}
}

func (t *tally) add(ctx context.Context, term *Term) error {
	rows, cols := t.shape()
	switch {
	case term.Count == nil:
		return fault.Invalid("Count is nil")
	case term.Count.Sign() < 0:
		return fault.Invalid("Count is %s, which is negative", text.Number(num.FromBig(term.Count)))
	case len(term.Point) != rows:
		return fault.Invalid("%s has %d rows, not %d", t.PointName, len(term.Point), rows)
	}
	t.moved = t.moved[:0]
	for i, row := range term.Point {
		if len(row) != cols {
			return fault.Invalid("%s has a row of %d entries, not %d", t.PointName, len(row), cols)
		}
		if err := t.read(ctx, i, row); err != nil {
			return err
		}
	}
	if t.last == nil {
		for r, row := range t.a.Rows {
			num.Put(&t.sums[r], sparse.Dot(row, t.x))
			t.moved = append(t.moved, r)
		}
	}
	for _, r := range t.moved {
		if err := t.checkSum(r); err != nil {
			return err
		}
	}
	t.left = t.left.Sub(num.FromBig(term.Count))
	return ctx.Err()
}

// read takes in row i of a point.
func (t *tally) read(ctx context.Context, i int, row []*big.Int) error {
	lo, hi, cost, last := rowOf(t.rules.Min, i), rowOf(t.rules.Max, i), rowOf(t.rules.Cost, i), rowOf(t.last, i)
	once := t.left.Eq(num.One)
	for j, entry := range row {
		if last != nil && entry == last[j] {
			continue
		} else if entry == nil {
			return fault.Invalid("%s%s is nil", t.PointName, t.index(i, j))
		}
		at, v := i*len(row)+j, num.FromBig(entry)
		switch {
		case v.Sign() < 0 && t.layers():
			return t.stray(i, j, v, "which is negative")
		case lo != nil && lo[j] != nil && v.Less(num.FromBig(lo[j])):
			return t.stray(i, j, v, "but Min is "+text.Number(num.FromBig(lo[j])))
		case hi != nil && hi[j] != nil && num.FromBig(hi[j]).Less(v):
			return t.stray(i, j, v, "but Max is "+text.Number(num.FromBig(hi[j])))
		}
		change := v
		if last != nil {
			change = v.Sub(t.x[at])
			for _, e := range t.a.Cols[at] {
				t.sums[e.At], t.moved = t.sums[e.At].Add(change.Mul(num.Of(e.Value))), append(t.moved, e.At)
			}
		}
		if num.Put(&t.x[at], v); !once {
			change = change.Mul(t.left)
		}
		num.Put(&t.total[at], t.total[at].Add(change))
		if cost != nil && cost[j] != nil {
			t.cost = t.cost.Add(change.Mul(num.FromBig(cost[j])))
		}
		if _, short := change.Word(); (!short || at&0xfff == 0xfff) && ctx.Err() != nil {
			return ctx.Err()
		}
	}
	return nil
}

func (t *tally) stray(i, j int, v num.Int, why string) error {
	return fault.Invalid("%s%s is %s, %s", t.PointName, t.index(i, j), text.Number(v), why)
}

func (t *tally) checkSum(r int) error {
	got, field, i := t.sums[r], 0, r
	if first := len(t.a.Rows) - len(t.rules.Sums[1]); r >= first {
		field, i = 1, r-first
	}
	sums := t.rules.Sums[field]
	if len(sums) == 0 || sums[i] == nil {
		return nil // an unlimited capacity
	}
	want := num.FromBig(sums[i])
	if got.Eq(want) || t.Capacities && field == 0 && got.Less(want) {
		return nil
	}
	if t.Capacities && field == 0 {
		return fault.Invalid("%s takes %s from supplier %d, but %s[%d] is %s", t.PointName, text.Number(got), i, t.SumNames[field], i, text.Number(want))
	}
	return fault.Invalid("%s gives %s where %s[%d] is %s", t.PointName, text.Number(got), t.SumNames[field], i, text.Number(want))
}

// compare checks what all terms add up to.
func (t *tally) compare(cost num.Int) error {
	for i, row := range t.Total {
		for j, v := range row {
			got, want := t.total[i*len(row)+j], num.FromBig(v)
			if !got.Eq(want) && !(t.Surplus && got.Less(want)) {
				return fault.Invalid("the solution adds up to %s where %s%s is %s", text.Number(got), t.TotalName, t.index(i, j), text.Number(want))
			}
		}
	}
	if !cost.Eq(t.cost) {
		return fault.Invalid("the solution costs %s, but its Cost is %s", text.Number(t.cost), text.Number(cost))
	}
	return nil
}

// Own returns the error for a solution of the library's own making that fails
// Verify with err. It passes nil, an ErrLimit and the errors of ctx on.
func Own(ctx context.Context, err error) error {
	if err == nil || ctx.Err() != nil || errors.Is(err, fault.ErrLimit) {
		return err
	}
	return fmt.Errorf("internal error: a solution fails its check: %v", err)
}
