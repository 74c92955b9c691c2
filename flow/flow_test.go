package flow_test

import (
	"context"
	"errors"
	"io"
	"math"
	"math/big"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/unimod/unimod/flow"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/testkit/calltest"
	"github.com/unimod/unimod/internal/testkit/foldtest"
	"github.com/unimod/unimod/internal/testkit/instance"
	_ "github.com/unimod/unimod/internal/testkit/seeded"
	"github.com/unimod/unimod/lp"
	"github.com/unimod/unimod/nfold"
	"pgregory.net/rapid"
)

// A tiny is a flow problem with all the plans of each type, for brute force.
type tiny struct {
	flow.Problem
	supply []int
	limits []int // by supplier
	counts []int
	costs  [][]int
	plans  [][][]int
}

func drawTiny(random *rand.Rand) *tiny {
	suppliers, goods := 1+random.IntN(3), 1+random.IntN(2)
	d := suppliers * goods
	matrix := func(v []int) [][]*big.Int { return slices.Collect(slices.Chunk(foldtest.Bigs(v), goods)) }
	p := &tiny{Problem: flow.Problem{Surplus: random.IntN(2) == 0}, supply: make([]int, d)}
	lines := foldtest.LineSums(suppliers, goods)
	for range random.IntN(5) {
		count, plan, cost := random.IntN(3), make([]int, d), make([]int, d)
		for at := range plan {
			plan[at], cost[at] = random.IntN(3), random.IntN(9)-3
			p.supply[at] += count * plan[at]
		}
		var demand []int
		for _, line := range lines[suppliers:] {
			demand = append(demand, foldtest.Dot(line, plan))
		}
		c := flow.Consumer{Count: big.NewInt(int64(count)), Demand: foldtest.Bigs(demand), Capacity: make([]*big.Int, suppliers), Cost: matrix(cost)}
		all := &foldtest.Program{A: lines[suppliers:], Total: plan}
		plans := all.Points(foldtest.Type{RHS: demand, Min: make([]int, d), Max: slices.Repeat([]int{6}, d)})
		for i, line := range lines[:suppliers] {
			if capacity := foldtest.Dot(line, plan) + (random.IntN(12)+3)/5 - 1; random.IntN(5) > 0 {
				c.Capacity[i] = big.NewInt(int64(capacity))
				plans = slices.DeleteFunc(plans, func(x []int) bool { return foldtest.Dot(line, x) > capacity })
			}
		}
		if random.IntN(3) == 0 {
			c.Max = matrix(plan)
			for at, v := range plan {
				most := v + (random.IntN(22)+8)/10 - 1
				c.Max[at/goods][at%goods].SetInt64(int64(most))
				plans = slices.DeleteFunc(plans, func(x []int) bool { return x[at] > most })
			}
		}
		p.Consumers, p.counts, p.costs, p.plans = append(p.Consumers, c), append(p.counts, count), append(p.costs, cost), append(p.plans, plans)
	}
	for range random.IntN(4) {
		from := random.IntN(d)
		moved := min(p.supply[from], 1+random.IntN(3))
		p.supply[from] -= moved
		p.supply[(from+goods)%d] += moved + random.IntN(6)/5
	}
	p.limits = slices.Repeat([]int{999}, suppliers)
	if random.IntN(2) == 0 {
		p.Capacity = make([]*big.Int, suppliers)
	}
	for i := range p.Capacity {
		if random.IntN(4) > 0 {
			p.limits[i] = foldtest.Dot(lines[i], p.supply) + random.IntN(5) - 1
			p.Capacity[i] = big.NewInt(int64(p.limits[i]))
		}
	}
	for at := 0; at < d && p.Surplus; at++ {
		p.supply[at] += random.IntN(2) * random.IntN(5)
	}
	p.Supply = matrix(p.supply)
	return p
}

// allows reports whether the suppliers may ship so much that this is left.
func (p *tiny) allows(left [6]int) bool {
	room := slices.Clone(p.limits)
	for at, v := range p.supply {
		room[at/len(p.Supply[0])] -= v - left[at]
	}
	return slices.Min(room) >= 0 && (p.Surplus || left == [6]int{})
}

// leastWorth returns the least that a shipment is worth, if there is any.
func (p *tiny) leastWorth(prices []int) (worth int, ok bool) {
	for i, row := range p.Supply {
		first, last := i*len(row), (i+1)*len(row)
		box := &foldtest.Program{Total: p.supply[first:last]}
		least := math.MaxInt
		for _, x := range box.Points(foldtest.Type{Min: make([]int, len(row)), Max: box.Total}) {
			if (p.Surplus || slices.Equal(x, box.Total)) && foldtest.Dot(x, []int{1, 1}) <= p.limits[i] {
				least = min(least, foldtest.Dot(x, prices[first:]))
			}
		}
		if least == math.MaxInt {
			return 0, false
		}
		worth += least
	}
	return worth, true
}

// cheapest returns the least cost of a flow, if there is one.
func (p *tiny) cheapest() (least int, ok bool) {
	var supply [6]int
	copy(supply[:], p.supply)
	best := map[[6]int]int{supply: 0}
	for k, plans := range p.plans {
		for range p.counts[k] {
			next := map[[6]int]int{}
			for before, cost := range best {
				for _, plan := range plans {
					left, cost := before, cost+foldtest.Dot(p.costs[k], plan)
					for at, v := range plan {
						left[at] -= v
					}
					if old, seen := next[left]; slices.Min(left[:]) >= 0 && (!seen || cost < old) {
						next[left] = cost
					}
				}
			}
			best = next
		}
	}
	for left, cost := range best {
		if p.allows(left) && (!ok || cost < least) {
			least, ok = cost, true
		}
	}
	return least, ok
}

// proved reports whether an error holds the proof that it should.
func (p *tiny) proved(no *lp.InfeasibleError) bool {
	var prices []int
	for _, v := range no.Prices {
		prices = append(prices, int(v.Num().Int64()))
		if !v.IsInt() || p.Surplus && v.Sign() > 0 {
			return false
		}
	}
	excess, ok := p.leastWorth(append(prices, make([]int, len(p.supply))...))
	if !ok {
		return true
	}
	for k, plans := range p.plans {
		if p.counts[k] > 0 && len(plans) == 0 {
			return true
		} else if p.counts[k] > 0 {
			excess -= p.counts[k] * foldtest.Dot(prices, slices.MaxFunc(plans, func(a, b []int) int { return foldtest.Dot(prices, a) - foldtest.Dot(prices, b) }))
		}
	}
	return len(prices) == len(p.supply) && excess > 0 || no.Prices == nil && strings.Contains(no.Reason, "no integer")
}

func solveCertified(p flow.Problem, opts ...nfold.Option) (*flow.Solution, error) {
	return calltest.Certified(func(w io.Writer) (*flow.Solution, error) {
		return flow.Solve(context.Background(), p, append(opts, nfold.WithProof(w))...)
	})
}

func TestSolveAgreesWithBruteForce(t *testing.T) {
	foreign := regexp.MustCompile(`slack|layer|table|cell|row|column|brick|Types`)
	rapid.Check(t, func(t *rapid.T) {
		random := foldtest.Random(t)
		for range 12 {
			p := drawTiny(random)
			var opts []nfold.Option
			if len(p.Supply) < 3 && random.IntN(4) == 0 {
				opts = append(opts, nfold.WithGraver())
			}
			s, err := solveCertified(p.Problem, opts...)
			var no *lp.InfeasibleError
			if want, ok := p.cheapest(); ok {
				if err != nil || flow.Verify(p.Problem, s) != nil || s.Cost.Int64() != int64(want) {
					t.Fatalf("got %v and %v, want cost %d", s, err, want)
				}
			} else if !errors.As(err, &no) || !p.proved(no) || foreign.MatchString(err.Error()) {
				t.Fatalf("got %v and %v, want a proof in a flow's words for %s", s, err, calltest.JSON(p.Problem))
			}
		}
	})
}

// asFlow reads a table problem as a flow problem, whose capacities are all used up.
func asFlow(random *rand.Rand, shape instance.Shape, count num.Int) (p flow.Problem) {
	q := instance.WithCosts(random, instance.Huge(random, shape, num.Of(9), count), num.Of(20))
	p.Supply = q.Total
	for _, t := range q.Types {
		p.Consumers = append(p.Consumers, flow.Consumer{Count: t.Count, Demand: t.ColSums, Capacity: t.RowSums, Cost: t.Cost})
	}
	return p
}

func TestLooserProblemsCostNoMore(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := foldtest.Random(t)
		p := asFlow(random, instance.Shape{Rows: 1 + random.IntN(8), Cols: 1 + random.IntN(3), Types: 1 + random.IntN(5)}, instance.Power(30))
		var last *big.Int
		for _, loosen := range []func(){
			func() {
				random.Shuffle(len(p.Consumers), func(i, j int) { p.Consumers[i], p.Consumers[j] = p.Consumers[j], p.Consumers[i] })
			},
			func() { p.Consumers[0].Capacity = nil },
			func() { p.Surplus, p.Supply[0][0] = true, new(big.Int).Lsh(p.Supply[0][0], 1) },
		} {
			loosen()
			s, err := solveCertified(p)
			if err != nil || flow.Verify(p, s) != nil || last != nil && s.Cost.Cmp(last) > 0 {
				t.Fatalf("got %v and %v after a cost of %v", s, err, last)
			}
			last = s.Cost
		}
	})
}

func TestAHoleIsReportedAsOne(t *testing.T) {
	q := instance.Parity(rand.New(rand.NewPCG(1, 2)), 2, 1, instance.Power(30).Add(num.One))
	p := flow.Problem{Supply: q.Total}
	for _, typ := range q.Types {
		p.Consumers = append(p.Consumers, flow.Consumer{Demand: typ.ColSums, Capacity: typ.RowSums})
	}
	_, err := flow.Solve(context.Background(), p)
	if no := (*lp.InfeasibleError)(nil); !errors.As(err, &no) || no.Prices != nil || !strings.Contains(no.Reason, "no integer") {
		t.Fatal(err)
	}
}

func TestErrorsSayWhatIsWrong(t *testing.T) {
	problem := func(surplus bool, a, b int64, capacity ...int64) flow.Problem {
		return flow.Problem{Supply: lp.Matrix([][]int64{{a}, {b}}), Surplus: surplus,
			Consumers: []flow.Consumer{{Count: big.NewInt(10), Demand: lp.Ints(4), Capacity: lp.Ints(capacity...)}}}
	}
	for want, p := range map[string]flow.Problem{
		"Supply[1][0] is -1, which is negative":                                             problem(false, 41, -1),
		"Consumers[0]: Capacity has 1 entries, not 2":                                       problem(false, 20, 20, 4),
		"Consumers[0]: Capacity[1] is -1, but no flow is negative":                          problem(false, 20, 20, 9, -1),
		"Consumers[0]: Demand adds up to 4 but Capacity to only 3":                          problem(false, 20, 20, 1, 2),
		"the suppliers have 39 of commodity 0, but the consumers demand 40":                 problem(true, 20, 19),
		"supplier 0 has 11 of commodity 0, but the consumers can take at most 10 of that":   problem(false, 11, 29, 1, 4),
		"supplier 1 has 29 of commodity 0, but the consumers must take at least 30 of that": problem(true, 99, 29, 1, 4),

		"supplier 1 has 29 of commodity 0, but the consumers must take at least 40 of that; closed links restrict Consumers[0]": problem(true, 99, 29, 0, 4),
		"the suppliers have 41 of commodity 0, but the consumers demand 40; set Surplus to let the suppliers keep the rest":     problem(false, 20, 21),
	} {
		if _, err := flow.Solve(context.Background(), p); err == nil || err.Error() != "flow: "+want {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestReasonsNameTheLimitsThatBind(t *testing.T) {
	// Two suppliers have 9 of each of two commodities. Consumer 1 needs 5 of each.
	problem := func(capacity []*big.Int, c flow.Consumer) flow.Problem {
		c.Demand = lp.Ints(5, 5)
		return flow.Problem{
			Supply: lp.Matrix([][]int64{{9, 9}, {9, 9}}), Surplus: true, Capacity: capacity,
			Consumers: []flow.Consumer{{Demand: lp.Ints(1, 1)}, c},
		}
	}
	most := func(a, b, c, d int64) flow.Consumer { return flow.Consumer{Max: lp.Matrix([][]int64{{a, b}, {c, d}})} }
	scarce, strict := problem(nil, most(9, 0, 9, 9)), problem(lp.Ints(18, 17), flow.Consumer{})
	scarce.Supply[1][1].SetInt64(4)
	strict.Surplus, strict.Consumers[0].Demand = false, lp.Ints(13, 13)
	for _, c := range []struct {
		p    flow.Problem
		want string
	}{
		{problem(lp.Ints(1), flow.Consumer{}), "Capacity has 1 entries, not 2"},
		{problem(nil, flow.Consumer{Max: [][]*big.Int{nil}}), "Consumers[1]: Max has 1 rows, not 2"},
		{problem(lp.Ints(30, -1), flow.Consumer{}), "Capacity[1] is -1, but no flow is negative"},
		{problem(nil, most(9, 9, -2, 9)), "Consumers[1]: Max[1][0] is -2, but no flow is negative"},
		{problem(lp.Ints(5, 6), flow.Consumer{}), "within Capacity the suppliers can ship 11 in all, but the consumers demand 12"},
		{problem(nil, most(9, 0, 9, 0)), "Consumers[1]: Demand[1] is 5, but within Capacity and Max its links carry at most 0 of that commodity"},
		{problem(lp.Ints(18, 8), flow.Consumer{Capacity: lp.Ints(0, 10)}), "supplier 1 can ship 8 in all, but the consumers must take at least 10 from it; closed links restrict Consumers[1]"},
		{scarce, "supplier 1 has 4 of commodity 1, but the consumers must take at least 5 of that; closed links restrict Consumers[1]"},
		{strict, "supplier 1 has 18 in all, but Capacity[1] is 17, and without Surplus it must ship everything"},
	} {
		// With more consumers the table is not transposed.
		for _, idle := range []int{0, 5} {
			c.p.Consumers = append(c.p.Consumers, slices.Repeat([]flow.Consumer{{Demand: lp.Ints(0, 0)}}, idle)...)
			if _, err := flow.Solve(t.Context(), c.p); err == nil || err.Error() != "flow: "+c.want {
				t.Errorf("with %d idle consumers: got %v, want %q", idle, err, c.want)
			}
		}
	}
}

func TestVerifyRejectsDamage(t *testing.T) {
	p := flow.Problem{Supply: lp.Matrix([][]int64{{3}, {2}}), Surplus: true,
		Consumers: []flow.Consumer{{Demand: lp.Ints(4), Capacity: []*big.Int{big.NewInt(2), nil}}}}
	verify := func(a, b int64) error {
		return flow.Verify(p, &flow.Solution{Consumers: [][]flow.Plan{{{Count: big.NewInt(1), Flow: lp.Matrix([][]int64{{a}, {b}})}}}})
	}
	if err := verify(2, 2); err != nil {
		t.Error(err)
	}
	errs := map[string]error{"Capacity[0]": verify(3, 1), "Demand[0]": verify(2, 1), "Supply[1][0]": verify(1, 3)}
	p.Capacity = lp.Ints(1, 9)
	errs["2 from supplier 0 in all"] = verify(2, 2)
	p.Capacity, p.Consumers[0].Max = nil, [][]*big.Int{nil, lp.Ints(1)}
	errs["Flow[1][0] is 2, but Max is 1"] = verify(2, 2)
	p.Surplus, p.Consumers[0].Max = false, nil
	errs["Supply[0][0]"] = verify(2, 2)
	for want, err := range errs {
		if !errors.Is(err, lp.ErrInvalid) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want a fault at %s", err, want)
		}
	}
}

func TestAnyInputIsSurvivedAndLeftAlone(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		m := foldtest.NewMess(t)
		suppliers, goods := m.Size(), m.Size()
		p, s := flow.Problem{Supply: m.Matrix(suppliers, goods), Surplus: m.Size() > 1, Capacity: slices.Concat(m.Optional(1, suppliers)...)}, &flow.Solution{Cost: m.Number()}
		for range m.Size() {
			p.Consumers = append(p.Consumers, flow.Consumer{Count: m.Number(), Demand: m.Vector(goods), Capacity: m.Vector(suppliers), Cost: m.Optional(suppliers, goods), Max: m.Optional(suppliers, goods)})
			s.Consumers = append(s.Consumers, []flow.Plan{{Count: m.Number(), Flow: m.Matrix(suppliers, goods)}})
		}
		before := calltest.JSON([]any{p, s})
		got, err := flow.Solve(context.Background(), p)
		if err == nil {
			err = calltest.OwnNumbers(got)
		}
		for _, err := range []error{err, flow.Verify(p, s), flow.Verify(p, nil)} {
			if !foldtest.Expected(err) || err != nil && !strings.HasPrefix(err.Error(), "flow: ") {
				t.Fatal(err)
			}
		}
		if s.String() == "" || calltest.JSON([]any{p, s}) != before {
			t.Fatal("the input changed, or does not print")
		}
	})
}

func TestCancellationIsHeededThroughout(t *testing.T) {
	p := asFlow(rand.New(rand.NewPCG(1, 2)), instance.Shape{Rows: 9, Cols: 3, Types: 4}, instance.Power(20))
	if err := calltest.CancelThroughout(func(ctx context.Context) error {
		_, err := flow.Solve(ctx, p)
		return err
	}); err != nil {
		t.Fatal(err)
	}
}

func TestLimitsAndAGapHeedCancellationAndRunSideBySide(t *testing.T) {
	p, gap := roomy(40), nfold.WithGap(big.NewRat(1, 100))
	p.Capacity = make([]*big.Int, len(p.Supply))
	p.Capacity[0] = big.NewInt(700) // of a supply of about 840
	p.Consumers[0].Max = make([][]*big.Int, len(p.Supply))
	p.Consumers[0].Max[1] = lp.Ints(make([]int64, len(p.Supply[1]))...)
	if err := errors.Join(calltest.CancelThroughout(func(ctx context.Context) error {
		_, err := flow.Solve(ctx, p, gap)
		return err
	}), calltest.SideBySide(func() (*flow.Solution, error) {
		return flow.Solve(t.Context(), p, gap)
	})); err != nil {
		t.Error(err)
	}
}

func TestStoredFormsStillOpen(t *testing.T) {
	for _, prefix := range []string{"testdata/", "testdata/limits-"} {
		var p flow.Problem
		var s flow.Solution
		if err := errors.Join(calltest.Stored(prefix+"problem.json", &p), calltest.Stored(prefix+"solution.json", &s), flow.Verify(p, &s)); err != nil {
			t.Error(err)
		}
	}
}
