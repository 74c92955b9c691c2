package fold_test

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/testkit/foldtest"
)

func TestTheCostOfLongNumbersHeedsTheContext(t *testing.T) {
	typ := foldtest.Type{Count: 1, RHS: []int{4}, Min: []int{0, 0}, Max: []int{4, 4}}
	p := (&foldtest.Program{A: [][]int{{1, 1}}, Total: []int{2, 2}, Types: []foldtest.Type{typ}}).Compressed()
	long := slices.Repeat([]num.Int{num.One.Lsh(1 << 16)}, 2)
	p.Bricks[0].Cost = long

	ctx, cancel := context.WithCancel(t.Context())
	_, err := halt.Run(ctx, func(m *halt.Meter) (num.Int, error) {
		cancel()
		return p.Cost(m, long), nil
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v: two long products are too much work to go without a look at the context", err)
	}
}
