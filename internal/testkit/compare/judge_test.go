package compare

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/lp"
	"github.com/unimod/unimod/monoid"
	"github.com/unimod/unimod/table"
)

// swaps has two types of count layers. The first cell of a layer of the first type
// is 1 or 2, and 2 is cheaper.
func swaps(count int64) table.Problem {
	plain := table.Type{Count: big.NewInt(count), RowSums: lp.Ints(3, 3), ColSums: lp.Ints(3, 3)}
	bounded := plain
	bounded.Min = [][]*big.Int{{big.NewInt(1), nil}, nil}
	bounded.Max = [][]*big.Int{{big.NewInt(2), nil}, nil}
	bounded.Cost = lp.Matrix([][]int64{{-1, 0}, {0, 0}})
	return table.Problem{
		Total: lp.Matrix([][]int64{{3 * count, 3 * count}, {3 * count, 3 * count}}),
		Types: []table.Type{bounded, plain},
	}
}

func TestJudge(t *testing.T) {
	j := tableJob(swaps(10))
	claim := func(x ...int64) answer {
		var drive driver = func(*program, string, time.Duration) ([]*big.Int, time.Duration, error) { return lp.Ints(x...), 0, nil }
		return drive.solve(j, time.Minute)
	}
	ours, none := library.solve(j, time.Minute), answer{}
	cheapest, dear := claim(20, 10, 10, 20, 10, 20, 20, 10), claim(19, 11, 11, 19, 11, 19, 19, 11)
	offByOne, pastMax := claim(20, 10, 10, 20, 10, 20, 20, 11), claim(21, 9, 9, 21, 9, 21, 21, 9)
	for _, c := range []struct {
		name     string
		feasible bool
		answers  []answer
		want     []outcome
	}{
		{"the least cost", true, []answer{ours, cheapest}, []outcome{right, right}},
		{"a higher cost", true, []answer{ours, dear}, []outcome{right, wrong}},
		{"a higher cost comes first", true, []answer{dear, cheapest}, []outcome{wrong, right}},
		{"a wrong sum", true, []answer{ours, offByOne}, []outcome{right, wrong}},
		{"a cheaper table out of bounds", true, []answer{ours, pastMax}, []outcome{right, wrong}},
		{"a wrong verdict", true, []answer{none}, []outcome{wrong}},
		{"a right verdict", false, []answer{none, offByOne}, []outcome{right, wrong}},
		{"a table refutes a verdict", false, []answer{none, cheapest}, []outcome{wrong, right}},
		{"too few values", true, []answer{claim(20)}, []outcome{failed}},
		{"errors", false, []answer{{err: context.DeadlineExceeded}, {err: errors.New("crash")}}, []outcome{timeout, failed}},
	} {
		var got []outcome
		for _, r := range judge(c.answers, c.feasible) {
			got = append(got, r.outcome)
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", c.name, got, c.want)
		}
	}
}

func TestCheckOfPatterns(t *testing.T) {
	o := order{roll: 10, widths: []int{6, 4}, demand: []num.Int{num.Of(2), num.Of(2)}}
	cut := func(count int64, pieces ...int64) monoid.Term {
		return monoid.Term{Count: big.NewInt(count), Point: lp.Ints(pieces...)}
	}
	if rolls, err := o.check([]monoid.Term{cut(2, 1, 1)}); err != nil || !rolls.Eq(num.Of(2)) {
		t.Errorf("got %v rolls and error %v, want 2", rolls, err)
	}
	for _, patterns := range [][]monoid.Term{{cut(1, 2, 2)}, {cut(3, 1, 1)}, {cut(3, 1, 1), cut(-1, 1, 1)}, {cut(3, 1, 1), cut(1, -1, -1)}} {
		if _, err := o.check(patterns); err == nil {
			t.Errorf("%v was accepted", patterns)
		}
	}
}

func TestSpoiledLatinIsInfeasible(t *testing.T) {
	for seed := range uint64(10) {
		p := spoiledLatin(rand.New(rand.NewPCG(seed, 0)), 8, 0.4)
		if _, err := table.Solve(context.Background(), p); !errors.Is(err, lp.ErrInfeasible) {
			t.Errorf("seed %d: got %v, want ErrInfeasible", seed, err)
		}
	}
}
