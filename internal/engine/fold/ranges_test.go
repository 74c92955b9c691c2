package fold_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
	"github.com/unimod/unimod/internal/testkit/foldtest"
	"github.com/unimod/unimod/lp"
)

func TestOnlySolutionsWidenARange(t *testing.T) {
	typ := foldtest.Type{Count: 1, RHS: []int{4}, Min: []int{0, 0}, Max: []int{3, 4}}
	p := (&foldtest.Program{A: [][]int{{1, 1}}, Total: []int{4, 4}, Types: []foldtest.Type{typ, typ}}).Compressed()
	r := fold.NewRanges([]int{0})
	include := func(x ...int64) error {
		return r.Include(foldtest.Meter(), p, num.Vector(lp.Ints(x...), len(x), num.Int{}))
	}
	if err := include(2, 2, 2, 2); err != nil {
		t.Error(err)
	}
	for want, err := range map[string]error{
		"miss Total":    include(3, 1, 2, 2),
		"breaks row":    include(1, 2, 3, 2),
		"out of bounds": include(4, 0, 0, 4),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if two := num.Of(2); !r.Lo[0].Eq(two) || !r.Hi[0].Eq(two) {
		t.Errorf("the range is %v to %v, want 2 to 2", r.Lo[0], r.Hi[0])
	}
}

func TestOnlyRaysOpenARange(t *testing.T) {
	// The only ray of x0 - x1 = 0 with x >= 0 goes up in both.
	m, zeros := foldtest.Meter(), make([]num.Int, 2)
	p := &fold.Program{A: sparse.FromDense(m, [][]int{{1, -1}}, 2), Link: sparse.FromDense(m, nil, 2)}
	p.Bricks = []fold.Brick{{RHS: zeros[:1], Min: zeros, Max: num.Repeat(num.Inf, 2)}}
	r := fold.NewRanges([]int{1})
	if err := errors.Join(r.Include(m, p, zeros), r.IncludeRay(m, p, num.Repeat(num.One, 2))); err != nil {
		t.Error(err)
	}
	if err := r.IncludeRay(m, p, num.Repeat(num.Of(-1), 2)); err == nil || !strings.Contains(err.Error(), "out of bounds") {
		t.Errorf("a ray that leaves the bounds gives %v", err)
	}
	if !r.Lo[0].IsZero() || !r.Hi[0].Eq(num.Inf) {
		t.Errorf("the range is %v to %v, want 0 and up", r.Lo[0], r.Hi[0])
	}
}
