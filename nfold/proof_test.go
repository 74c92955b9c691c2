package nfold_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/unimod/unimod/flow"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/testkit/calltest"
	"github.com/unimod/unimod/internal/testkit/foldtest"
	"github.com/unimod/unimod/internal/testkit/instance"
	"github.com/unimod/unimod/internal/testkit/viprtest"
	"github.com/unimod/unimod/lp"
	"github.com/unimod/unimod/nfold"
	"github.com/unimod/unimod/table"
	"github.com/unimod/unimod/table/multiway"
	"pgregory.net/rapid"
)

// certificate returns the text that a solve writes, and what that proves, which must be the solve's verdict.
func certificate[P, S any](t rapid.TB, solve func(context.Context, P, ...nfold.Option) (*S, error), p P, opts ...nfold.Option) (string, *viprtest.Certificate) {
	t.Helper()
	var text strings.Builder
	_, err := calltest.Certified(func(w io.Writer) (*S, error) {
		return solve(context.Background(), p, append(opts, nfold.WithProof(io.MultiWriter(w, &text)))...)
	})
	if err != nil && !errors.Is(err, lp.ErrInfeasible) {
		t.Fatal(err, calltest.JSON(p))
	}
	c, _ := viprtest.Check(text.String())
	return text.String(), c
}

// program spells out what a certificate states, in the order of the names.
func program(c *viprtest.Certificate) string {
	sum := func(f viprtest.Form) (text string) {
		for _, j := range slices.Sorted(maps.Keys(f)) {
			text += " " + f[j].RatString() + " " + c.Variables[j]
		}
		return text
	}
	text := "\nmin" + sum(c.Objective)
	for _, name := range slices.Sorted(maps.Keys(c.Stated)) {
		row := c.Stated[name]
		text += fmt.Sprintf("\n%s:%s %s %s", name, sum(row.Form), [...]string{"<=", "=", ">="}[row.Sense+1], row.RHS.RatString())
	}
	return text
}

func TestCertificatesStateTheCallersProgram(t *testing.T) {
	_, own := certificate(t, nfold.Solve, nfold.Problem{
		Total: []*big.Int{nil}, TotalMax: lp.Ints(40),
		Types: []nfold.Type{
			{Count: big.NewInt(5), A: [][]int{{1, -1}}, Link: [][]int{{2, 3}}, RHS: lp.Ints(1), RHSMax: lp.Ints(2), Min: lp.Ints(0, 0), Cost: lp.Ints(-1, 0)},
			{Count: new(big.Int), Link: [][]int{{-1}}},
		},
	})
	_, layers := certificate(t, table.Solve, table.Problem{
		Total: lp.Matrix([][]int64{{6, 3}}),
		Types: []table.Type{{Count: big.NewInt(3), RowSums: lp.Ints(3), ColSums: lp.Ints(2, 1), Max: [][]*big.Int{{nil, big.NewInt(4)}}}},
	})
	_, shipped := certificate(t, flow.Solve, flow.Problem{
		Supply: lp.Matrix([][]int64{{9}, {8}}), Surplus: true, Capacity: []*big.Int{big.NewInt(7), nil},
		Consumers: []flow.Consumer{{Count: big.NewInt(2), Demand: lp.Ints(5), Capacity: []*big.Int{nil, big.NewInt(3)}, Cost: lp.Matrix([][]int64{{1}, {4}})}},
	})
	axes := []multiway.Axis{{Name: "DER 0\n", Levels: []string{"% a", "{ b }"}}}
	_, near := certificate(t, multiway.Solve, multiway.Problem{
		Axes: axes, Near: []*big.Rat{nil, big.NewRat(7, 4)},
		Margins: []multiway.Margin{{Min: lp.Ints(5), Penalty: big.NewInt(2), Weight: &multiway.Table{Axes: axes, Cells: lp.Ints(0, 2)}}},
	})
	_, rounded := certificate(t, func(ctx context.Context, cells []*big.Int, opts ...nfold.Option) (*multiway.Solution, error) {
		return multiway.Round(ctx, &multiway.Table{Axes: axes, Cells: cells}, big.NewInt(5), [][]string{{}}, opts...)
	}, lp.Ints(13, 4))

	for c, want := range map[*viprtest.Certificate]string{own: `
min -1 Types[0].Point[0]
Total[0].max: 2 Types[0].Point[0] 3 Types[0].Point[1] -1 Types[1].Point[0] <= 40
Types[0].Point[0].min: 1 Types[0].Point[0] >= 0
Types[0].Point[1].min: 1 Types[0].Point[1] >= 0
Types[0].RHS[0].max: 1 Types[0].Point[0] -1 Types[0].Point[1] <= 10
Types[0].RHS[0].min: 1 Types[0].Point[0] -1 Types[0].Point[1] >= 5
Types[1].Point[0]: 1 Types[1].Point[0] = 0`, layers: `
min
Total[0][0]: 1 Types[0].Layer[0][0] = 6
Total[0][1]: 1 Types[0].Layer[0][1] = 3
Types[0].ColSums[0]: 1 Types[0].Layer[0][0] = 6
Types[0].ColSums[1]: 1 Types[0].Layer[0][1] = 3
Types[0].Layer[0][0].min: 1 Types[0].Layer[0][0] >= 0
Types[0].Layer[0][1].max: 1 Types[0].Layer[0][1] <= 12
Types[0].Layer[0][1].min: 1 Types[0].Layer[0][1] >= 0
Types[0].RowSums[0]: 1 Types[0].Layer[0][0] 1 Types[0].Layer[0][1] = 9`, shipped: `
min 1 Consumers[0].Flow[0][0] 4 Consumers[0].Flow[1][0]
Capacity[0].max: 1 Consumers[0].Flow[0][0] <= 7
Consumers[0].Capacity[1].max: 1 Consumers[0].Flow[1][0] <= 6
Consumers[0].Demand[0]: 1 Consumers[0].Flow[0][0] 1 Consumers[0].Flow[1][0] = 10
Consumers[0].Flow[0][0].min: 1 Consumers[0].Flow[0][0] >= 0
Consumers[0].Flow[1][0].min: 1 Consumers[0].Flow[1][0] >= 0
Supply[0][0].max: 1 Consumers[0].Flow[0][0] <= 9
Supply[1][0].max: 1 Consumers[0].Flow[1][0] <= 8`, near: `
min 2 Margins[0].Under[0] 2 Margins[0].Over[0] -1/2 Near[1].Step 1 Near[1].Above 1 Near[1].Below 3/4 One
Cells[0].min: 1 Cells[0] >= 0
Cells[1].min: 1 Cells[1] >= 0
Margins[0].Over[0].min: 1 Margins[0].Over[0] >= 0
Margins[0].Under[0].min: 1 Margins[0].Under[0] >= 0
Margins[0][0].min: 2 Cells[1] 1 Margins[0].Under[0] -1 Margins[0].Over[0] >= 5
Near[1]: 1 Cells[1] -1 Near[1].Step -1 Near[1].Above 1 Near[1].Below = 1
Near[1].Above.min: 1 Near[1].Above >= 0
Near[1].Below.min: 1 Near[1].Below >= 0
Near[1].Step.max: 1 Near[1].Step <= 1
Near[1].Step.min: 1 Near[1].Step >= 0
One: 1 One = 1`, rounded: `
min -1 Cells[0].Up -3 Cells[1].Up 1 margins[0][0].Up 9 One
Cells[0].Up.max: 1 Cells[0].Up <= 1
Cells[0].Up.min: 1 Cells[0].Up >= 0
Cells[1].Up.max: 1 Cells[1].Up <= 1
Cells[1].Up.min: 1 Cells[1].Up >= 0
One: 1 One = 1
margins[0][0]: 1 Cells[0].Up 1 Cells[1].Up -1 margins[0][0].Up = 1
margins[0][0].Up.max: 1 margins[0][0].Up <= 1
margins[0][0].Up.min: 1 margins[0][0].Up >= 0`} {
		if diff := cmp.Diff(want, program(c)); diff != "" {
			t.Error(diff)
		}
	}
}

// knapsack asks for the cheapest way to pay an amount in some coins.
func knapsack(coins []int, amount *big.Int, costs ...int64) nfold.Problem {
	none := make([]int64, len(coins))
	return nfold.Problem{Link: [][]int{coins}, Total: []*big.Int{amount}, Types: []nfold.Type{{Min: lp.Ints(none...), Cost: lp.Ints(costs...)}}}
}

// Branching on variables takes millions of nodes for these, so lattice branching must write the proof.
func TestLatticeBranchingIsCertified(t *testing.T) {
	if _, c := certificate(t, nfold.Solve, knapsack([]int{12223, 12224, 36674, 61119, 85569}, big.NewInt(89643481))); !c.Infeasible || c.Branches > 100 {
		t.Errorf("got %v with %d branches", c, c.Branches)
	}
	rapid.Check(t, func(t *rapid.T) {
		random := foldtest.Random(t)
		coins, costs, factor := make([]int, 2+random.IntN(3)), []int64(nil), 1+random.IntN(3)
		for j := range coins {
			coins[j], costs = factor*(1000+random.IntN(100_000)), append(costs, random.Int64N(1<<(1+random.IntN(60))))
		}
		amount := instance.Power(5 + random.IntN(30)).Add(num.Of(random.IntN(1000)))
		certificate(t, nfold.Solve, knapsack(coins, amount.Big(), costs...))
	})
}

// Long costs, entries and bounds each send the tree to the exact simplex method in another way.
func TestLongNumbersInTheTreeAreCertified(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := foldtest.Random(t)
		n, rows := 3+random.IntN(6), 1+random.IntN(3)
		entryBits := min([]int{3, 3, 8, 40}[random.IntN(4)], bits.UintSize-2)
		costUnit, origin := instance.Power(20*random.IntN(3)), instance.Power(15*random.IntN(3))
		p := nfold.Problem{Link: make([][]int, rows), Types: make([]nfold.Type, 1)}
		brick, x := &p.Types[0], make([]num.Int, n)
		for j := range x {
			x[j] = origin.Add(num.Of(random.IntN(4)))
			most := []num.Int{origin.Add(num.Of(4)), origin.Lsh(3), num.Inf}[random.IntN(3)]
			cost := costUnit.Mul(num.Of(random.IntN(20))).Add(num.Of(random.IntN(5)))
			brick.Min, brick.Max, brick.Cost = append(brick.Min, origin.Big()), append(brick.Max, most.Big()), append(brick.Cost, cost.Big())
		}
		for i := range p.Link {
			sum := num.Of(random.IntN(2))
			for _, v := range x {
				a := random.IntN(1<<entryBits) - 1<<(entryBits-2)
				p.Link[i], sum = append(p.Link[i], a), sum.Add(v.Mul(num.Of(a)))
			}
			p.Total, p.TotalMax = append(p.Total, sum.Big()), append(p.TotalMax, sum.Add(num.Of(random.IntN(2)<<(entryBits-1))).Big())
		}
		certificate(t, nfold.Solve, p)
	})
}

// cube returns a table with costs whose relaxation mostly falls short.
func cube(seed uint64, side int) table.Problem {
	random := rand.New(rand.NewPCG(seed, 0))
	return instance.WithCosts(random, instance.Planted(random, instance.Shape{Rows: side, Cols: side, Types: side}, num.Of(3), 1), num.Of(100))
}

func TestTreesAndGapsAreCertified(t *testing.T) {
	branched, open := 0, 0
	for seed := range uint64(8) {
		if _, c := certificate(t, table.Solve, cube(seed, 7)); c.Branches > 2 {
			branched++
		}
		if _, c := certificate(t, table.Solve, cube(seed, 7), nfold.WithGap(big.NewRat(1, 20))); c.Lower.Cmp(c.Upper) < 0 {
			open++
		}
	}
	if branched == 0 || open == 0 {
		t.Errorf("%d certificates have a tree, and %d a gap", branched, open)
	}
}

// One tree for all zones would be the product of theirs.
func TestIndependentPartsAreCertifiedOneByOne(t *testing.T) {
	const zones = 60
	p := nfold.Problem{A: [][]int{{3, 5, 7, 11}}, Link: [][]int{}}
	for k := range int64(zones) {
		p.Types = append(p.Types, nfold.Type{RHS: lp.Ints(40 + k), Min: lp.Ints(0, 0, 0, 0), Cost: lp.Ints(40, 61, 80, 119)})
	}
	if _, c := certificate(t, nfold.Solve, p, nfold.WithAnyMatrix()); c.Infeasible || c.Branches > 20*zones {
		t.Errorf("got %v with %d branches", c, c.Branches)
	}
	p.Types[zones/2].RHS = lp.Ints(4)
	if _, c := certificate(t, nfold.Solve, p, nfold.WithAnyMatrix()); !c.Infeasible {
		t.Errorf("got %v", c)
	}
}

func axis(name string, n int) (a multiway.Axis) {
	for a.Name = name; len(a.Levels) < n; {
		a.Levels = append(a.Levels, fmt.Sprint(len(a.Levels)))
	}
	return a
}

// A hole among many layers is refuted on their sums, in steps that do not grow with the layers.
func TestAlikeBricksAreAggregated(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	hole := instance.Parity(random, 2, 100, num.Of(1_000_001))
	var byRow, byColumn []*big.Int
	for _, layer := range hole.Types {
		byRow, byColumn = append(byRow, layer.RowSums...), append(byColumn, layer.ColSums...)
	}
	known := func(sums []*big.Int, axes ...string) multiway.Margin {
		return multiway.Margin{Axes: axes, Min: sums, Max: sums}
	}
	_, c := certificate(t, table.Solve, hole)
	_, labelled := certificate(t, multiway.Solve, multiway.Problem{
		Axes:    []multiway.Axis{axis("layer", len(hole.Types)), axis("row", 3), axis("column", 4)},
		Margins: []multiway.Margin{known(byRow, "layer", "row"), known(byColumn, "layer", "column"), known(slices.Concat(hole.Total...), "row", "column")},
	})
	for _, c := range []*viprtest.Certificate{c, labelled} {
		if !c.Infeasible || c.Steps > len(c.Variables)/10 {
			t.Errorf("got %v in %d steps", c, c.Steps)
		}
	}
	// Bricks of two prices, whose Link leaves a gap.
	p := nfold.Problem{A: [][]int{{1, 1, 1}}, Link: [][]int{{0, 7, 11}}, Total: lp.Ints(10_003)}
	for k := range int64(600) {
		p.Types = append(p.Types, nfold.Type{RHS: lp.Ints(5 + random.Int64N(9)), Min: lp.Ints(0, 0, 0), Cost: lp.Ints(0, 80+k%2, 110)})
	}
	if _, c = certificate(t, nfold.Solve, p); c.Branches < 2 || c.Steps > len(c.Variables)/10 {
		t.Errorf("got %v in %d steps, with %d branches", c, c.Steps, c.Branches)
	}
}

// The simplex method on the whole comes after propagation, which would show as many more steps.
func TestTheEnginesMultipliersTakeOneStep(t *testing.T) {
	const noSteps, costSteps = 2, 5 // with the claim, and the split on the cost
	random := rand.New(rand.NewPCG(2, 2))
	check := func(name string, c *viprtest.Certificate, want int) {
		if c.Steps != want {
			t.Errorf("%s: %v in %d steps, want %d", name, c, c.Steps, want)
		}
	}
	// With a side of 2, the relaxation has a whole optimum.
	for _, shape := range []instance.Shape{{Rows: 2, Cols: 4, Types: 200}, {Rows: 200, Cols: 2, Types: 4}} {
		name, p := fmt.Sprint(shape), instance.WithCosts(random, instance.Planted(random, shape, num.Of(9), 1), num.Of(1000))
		_, c := certificate(t, table.Solve, p)
		check(name, c, costSteps)
		shape.Rows = min(shape.Rows, 8) // or drawing takes long
		_, c = certificate(t, table.Solve, instance.Boundary(random, shape, num.Of(9), true))
		check(name+" beyond", c, noSteps)
	}
	for _, goods := range []int{1, 2} {
		p := instance.WithCosts(random, instance.Planted(random, instance.Shape{Rows: 2, Cols: goods, Types: 400}, num.Of(9), 1), num.Of(1000))
		f := flow.Problem{Surplus: true}
		for _, row := range p.Total {
			stock := num.Vector(row, goods, num.Int{})
			f.Capacity = append(f.Capacity, num.Sum(stock).Add(num.Of(3)).Big())
			num.AddTo(stock, num.Repeat(num.Of(5), goods))
			f.Supply = append(f.Supply, new(num.Arena).Bigs(stock))
		}
		for k, c := range p.Types {
			f.Consumers = append(f.Consumers, flow.Consumer{Demand: c.ColSums, Capacity: []*big.Int{nil, big.NewInt(int64(9*goods - k%2))}, Cost: c.Cost})
		}
		_, c := certificate(t, flow.Solve, f)
		check(fmt.Sprint("a flow of ", goods), c, costSteps)
		f.Capacity[0] = new(big.Int)
		_, c = certificate(t, flow.Solve, f)
		check("too little Capacity", c, noSteps)
		f.Surplus = false
		_, c = certificate(t, flow.Solve, f)
		check("too much Supply", c, noSteps)
	}

	// Each region has linking rows of its own.
	const regions, bricks = 3, 90
	regional := nfold.Problem{Total: slices.Repeat(lp.Ints(2*bricks), 4*regions)}
	for k := range regions * bricks {
		link := slices.Repeat([][]int{make([]int, 4)}, 4*regions)
		copy(link[4*(k%regions):], [][]int{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}})
		regional.Types = append(regional.Types, nfold.Type{
			A: foldtest.LineSums(2, 2), Link: link, RHS: lp.Ints(4, 4, 4, 4), Min: lp.Ints(0, 0, 0, 0), Cost: lp.Ints(random.Int64N(1000), 0, 0, 0),
		})
	}
	_, c := certificate(t, nfold.Solve, regional)
	check("regions", c, costSteps)

	const zones, kinds = 100, 4
	byZone, byKind := slices.Repeat(lp.Ints(20), zones), slices.Repeat(lp.Ints(20*zones/kinds), kinds)
	p := multiway.Problem{Axes: []multiway.Axis{axis("zone", zones), axis("kind", kinds)}, Margins: []multiway.Margin{
		{Axes: []string{"zone"}, Min: byZone, Max: byZone},
		{Axes: []string{"kind"}, Min: byKind, Max: byKind, Penalty: big.NewInt(1)},
		{Min: lp.Ints(21 * zones), Penalty: big.NewInt(3)},
	}}
	for range zones * kinds {
		p.Near = append(p.Near, big.NewRat(random.Int64N(1000), 100))
	}
	_, c = certificate(t, multiway.Solve, p)
	check("targets and penalties", c, costSteps)
	p.Margins[2].Penalty = nil
	_, c = certificate(t, multiway.Solve, p)
	check("margins that disagree", c, noSteps)
}

// Local search reaches this gap long before the simplex method would end, and its multipliers prove it.
func TestRoughMultipliersProveAGap(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	p := nfold.Problem{A: [][]int{{2, 3, -1, 0}}, Link: [][]int{{1, 1, 0, 1}}, Total: lp.Ints(2000)}
	for range 500 {
		cost := lp.Ints(100+random.Int64N(100), 100+random.Int64N(100), 1, 300)
		p.Types = append(p.Types, nfold.Type{RHS: lp.Ints(random.Int64N(9)), Min: lp.Ints(0, 0, 0, 0), Max: lp.Ints(4, 4, 9, 9), Cost: cost})
	}
	_, c := certificate(t, nfold.Solve, p, nfold.WithAnyMatrix(), nfold.WithGap(big.NewRat(1, 10)))
	if c.Lower.Cmp(c.Upper) >= 0 || c.Branches > 1 {
		t.Errorf("got %v with %d branches", c, c.Branches)
	}
}

func TestDamagedCertificatesAreRejected(t *testing.T) {
	text, _ := certificate(t, nfold.Solve, knapsack([]int{6, 10, 15}, big.NewInt(101), 7, 11, 16))
	lines, damaged := strings.Split(text, "\n"), 0
	for i, line := range lines {
		head, factors, combines := strings.Cut(line, "{ lin ")
		if words := strings.Fields(factors); combines && words[0] != "1" {
			words[2] += "1" // the first multiplier
			wrong := slices.Replace(slices.Clone(lines), i, i+1, head+"{ lin "+strings.Join(words, " "))
			if _, err := viprtest.Check(strings.Join(wrong, "\n")); err == nil {
				t.Errorf("the checker takes %s", wrong[i])
			}
			damaged++
		}
	}
	if damaged == 0 {
		t.Fatalf("nothing to damage in\n%s", text)
	}
	_, err := calltest.Certified(func(w io.Writer) (*nfold.Solution, error) {
		_, err := io.WriteString(w, text)
		return &nfold.Solution{Cost: big.NewInt(1)}, err
	})
	if !errors.Is(err, calltest.ErrUncertified) {
		t.Errorf("the certificate passes for that of another cost: %v", err)
	}
}

func TestWhatCannotBeCertifiedIsRefusedAtOnce(t *testing.T) {
	var text strings.Builder
	opts := []nfold.Option{nfold.WithProof(&text), nfold.WithAnyMatrix(), nfold.WithProgress(func(at nfold.Progress) { t.Errorf("%s has begun", at.Phase) })}
	ways := multiway.Problem{Axes: []multiway.Axis{{Name: "a", Levels: []string{"x", "y"}}}, Margins: []multiway.Margin{{Max: lp.Ints(-1)}}}
	_, general := nfold.Solve(t.Context(), nfold.Problem{A: [][]int{{2}}, Total: lp.Ints(2), Types: []nfold.Type{{Count: big.NewInt(2), RHS: lp.Ints(2)}}}, opts...)
	_, _, layers := table.Bounds(t.Context(), cube(1, 2), 0, opts...)
	_, _, cells := multiway.Bounds(t.Context(), ways, opts...)
	_, _, sums := multiway.SumBounds(t.Context(), ways, nil, opts...)
	_, nowhere := table.Solve(t.Context(), cube(1, 2), nfold.WithProof(nil))
	_, plainNo := multiway.Solve(t.Context(), ways, nfold.WithProof(nil))
	for i, err := range []error{general, layers, cells, sums, nowhere, plainNo} {
		if !errors.Is(err, lp.ErrInvalid) || !strings.Contains(err.Error(), "WithProof") {
			t.Errorf("call %d gives %v", i, err)
		}
	}
	_, err := nfold.Solve(t.Context(), knapsack([]int{1, -1}, big.NewInt(1), -1, 0), opts[0])
	if !errors.Is(err, lp.ErrUnbounded) || text.Len() > 0 {
		t.Errorf("got %v after writing %q", err, &text)
	}
}

// A fullDisk takes so many bytes, and then fails with its error, which may be nil.
type fullDisk struct {
	room int
	err  error
}

func (d *fullDisk) Write(b []byte) (int, error) {
	if d.room -= len(b); d.room < 0 {
		return 0, d.err
	}
	return len(b), nil
}

func TestAFailedWriteIsTheError(t *testing.T) {
	random, errFull := rand.New(rand.NewPCG(3, 3)), errors.New("the disk is full")
	for _, beyond := range []bool{false, true} {
		p := instance.Boundary(random, instance.Shape{Rows: 3, Cols: 3, Types: 150}, num.Of(9), beyond)
		text, _ := certificate(t, table.Solve, p)
		for _, room := range []int{0, len(text) / 2, len(text) - 1} {
			for given, want := range map[error]error{errFull: errFull, nil: io.ErrShortWrite} {
				s, err := table.Solve(t.Context(), p, nfold.WithProof(&fullDisk{room, given}))
				if s != nil || !errors.Is(err, want) || errors.Is(err, lp.ErrInfeasible) {
					t.Errorf("with room for %d bytes of %d: got %v and %v", room, len(text), s, err)
				}
			}
		}
	}
}

func TestAProofHeedsCancellationAndIsTheSameOnAnyCores(t *testing.T) {
	for _, p := range []table.Problem{cube(1, 7), instance.Parity(rand.New(rand.NewPCG(4, 4)), 2, 3, num.Of(101))} {
		err := calltest.CancelThroughout(func(ctx context.Context) error {
			_, err := table.Solve(ctx, p, nfold.WithProof(io.Discard))
			return err
		})
		if err != nil && !errors.Is(err, lp.ErrInfeasible) {
			t.Error(err)
		}
		if err := calltest.SideBySide(func() (string, error) {
			var text strings.Builder
			_, err := table.Solve(t.Context(), p, nfold.WithProof(&text))
			return text.String(), err
		}); err != nil {
			t.Errorf("%.300v", err)
		}
	}
}

func TestASolutionOutlastsItsProof(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	p := cube(1, 4)
	s, err := table.Solve(ctx, p, nfold.WithProof(io.Discard), nfold.WithProgress(func(at nfold.Progress) {
		if at.Phase == "prove" {
			cancel()
		}
	}))
	if !errors.Is(err, context.Canceled) || table.Verify(p, s) != nil {
		t.Errorf("got %v and %v", s, err)
	}
}
