package table_test

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/testkit/instance"
	"github.com/unimod/unimod/nfold"
	"github.com/unimod/unimod/table"
)

// Every integer table takes the short cycle of this problem, and the relaxation need
// not. So a cost on that cycle opens a gap of any size between them.
func TestALongGapTakesFewSearches(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	p := instance.WithCosts(random, instance.Capped(random, 4, 1, instance.Power(6), true), num.Of(9))
	isOne := func(v *big.Int) bool { return v.Cmp(big.NewInt(1)) == 0 }
	k := slices.IndexFunc(p.Types, func(t table.Type) bool { return slices.ContainsFunc(slices.Concat(t.Max...), isOne) })
	cheap, err := table.Solve(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	at, dear := slices.IndexFunc(slices.Concat(cheap.Types[k][0].Layer...), isOne), instance.Power(300).Big()
	cost := &p.Types[k].Cost[at/4][at%4]
	*cost = new(big.Int).Add(*cost, dear)

	searches := 0
	s, err := table.Solve(t.Context(), p, nfold.WithProgress(func(g nfold.Progress) {
		if g.Phase == "merge" && g.Done == 0 {
			searches++
		}
	}))
	if err != nil {
		t.Fatal(err)
	}
	if want := new(big.Int).Add(cheap.Cost, dear); s.Cost.Cmp(want) != 0 {
		t.Errorf("the cost is %v, want %v", s.Cost, want)
	}
	if searches > 40 {
		t.Errorf("%d searches for a gap of 300 digits", searches)
	}
}
