package nfold_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/unimod/unimod/internal/engine/schedule"
	"github.com/unimod/unimod/internal/testkit/calltest"
	"github.com/unimod/unimod/internal/testkit/foldtest"
	"github.com/unimod/unimod/lp"
	"github.com/unimod/unimod/nfold"
	"github.com/unimod/unimod/tu"
	"pgregory.net/rapid"
)

// drawOwn returns a problem with ranges, whose types mostly have matrices of their own and short bounds. It
// is built around a solution, which it may then spoil. The Link is sparse, so that it often falls into parts.
func drawOwn(random *rand.Rand, types, count int, spoil bool) nfold.Problem {
	links, top := random.IntN(5), 1+random.IntN(3)
	matrix := func(rows, d, density int) [][]int {
		a := make([][]int, rows)
		for i := range a {
			a[i] = make([]int, d)
			for j := range a[i] {
				if random.IntN(density) == 0 {
					a[i][j] = random.IntN(2*top+1) - top
				}
			}
		}
		return a
	}
	around := func(values []int64) (lo, hi []*big.Int) {
		for _, v := range values {
			if spoil && random.IntN(12) == 0 {
				v += int64(random.IntN(7) - 3)
			}
			ends := lp.Ints(v-int64(random.IntN(2)), v+int64(random.IntN(3)))
			switch random.IntN(6) {
			case 0, 1:
				ends[random.IntN(2)] = nil
			case 2, 3:
				ends = lp.Ints(v, v)
			}
			lo, hi = append(lo, ends[0]), append(hi, ends[1])
		}
		return lo, hi
	}
	d := 1 + random.IntN(3)
	p, total := nfold.Problem{A: matrix(1, d, 1), Link: matrix(links, d, 2)}, make([]int64, links)
	for k := range types {
		t, a, link := nfold.Type{Count: big.NewInt(int64(random.IntN(count + 1)))}, p.A, p.Link
		if d := 1 + random.IntN(3); k > 0 && random.IntN(4) == 0 && len(p.Types[k-1].A) > 0 {
			t.A, t.Link = p.Types[k-1].A, p.Types[k-1].Link
		} else if random.IntN(4) > 0 {
			t.A, t.Link = matrix(random.IntN(2)+1-min(links, 1), d, 1), matrix(links, d, 3)
		}
		if len(t.A)+len(t.Link) > 0 {
			a, link = t.A, t.Link
		}
		x := make([]int64, len(slices.Concat(a, link)[0]))
		for j := range x {
			x[j] = int64(random.IntN(5) - 2)
			t.Min, t.Max = append(t.Min, big.NewInt(x[j]-int64(random.IntN(2)))), append(t.Max, big.NewInt(x[j]+int64(random.IntN(2))))
			t.Cost = append(t.Cost, big.NewInt(int64(random.IntN(19)-9)))
		}
		t.RHS, t.RHSMax = around(product(a, x))
		for i, v := range product(link, x) {
			total[i] += v * t.Count.Int64()
		}
		p.Types = append(p.Types, t)
	}
	p.Total, p.TotalMax = around(total)
	return p
}

func product(a [][]int, x []int64) []int64 {
	y := make([]int64, len(a))
	for i, row := range a {
		for j, v := range row {
			y[i] += int64(v) * x[j]
		}
	}
	return y
}

func between(values []int64, lo, hi []*big.Int) bool {
	for i, v := range values {
		if lo[i] != nil && v < lo[i].Int64() || hi[i] != nil && v > hi[i].Int64() {
			return false
		}
	}
	return true
}

func matricesOf(p nfold.Problem, t nfold.Type) (a, link [][]int) {
	if len(t.A)+len(t.Link) > 0 {
		return t.A, t.Link
	}
	return p.A, p.Link
}

// eachBrick calls visit with what each brick of a type adds to the linking rows, and its cost.
func eachBrick(p nfold.Problem, t nfold.Type, x []int64, visit func(image []int64, cost int64)) {
	if j := len(x); j < len(t.Min) {
		for v := t.Min[j].Int64(); v <= t.Max[j].Int64(); v++ {
			eachBrick(p, t, append(x, v), visit)
		}
	} else if a, link := matricesOf(p, t); between(product(a, x), t.RHS, t.RHSMax) {
		cost := int64(0)
		for j, c := range t.Cost {
			cost += c.Int64() * x[j]
		}
		visit(product(link, x), cost)
	}
}

// leastByListing returns the least cost, or nil, from all sums that the bricks can reach.
func leastByListing(p nfold.Problem) (least *big.Int) {
	reached := map[[4]int64]int64{{}: 0}
	for _, t := range p.Types {
		for range t.Count.Int64() {
			next := map[[4]int64]int64{}
			eachBrick(p, t, nil, func(image []int64, cost int64) {
				for sum, before := range reached {
					for i, v := range image {
						sum[i] += v
					}
					if old, known := next[sum]; !known || before+cost < old {
						next[sum] = before + cost
					}
				}
			})
			reached = next
		}
	}
	for sum, cost := range reached {
		if between(sum[:len(p.Total)], p.Total, p.TotalMax) && (least == nil || cost < least.Int64()) {
			least = big.NewInt(cost)
		}
	}
	return least
}

// checkPrices fails unless every total in the ranges is worth more than the bricks can be.
func checkPrices(t *rapid.T, p nfold.Problem, prices []*big.Rat) {
	excess := new(big.Rat)
	for i, price := range prices {
		if end := map[int]*big.Int{1: p.Total[i], 0: new(big.Int), -1: p.TotalMax[i]}[price.Sign()]; end == nil {
			t.Fatalf("the price %v is on a missing end", price)
		} else {
			excess.Add(excess, new(big.Rat).Mul(price, new(big.Rat).SetInt(end)))
		}
	}
	for _, typ := range p.Types {
		var most *big.Rat
		eachBrick(p, typ, nil, func(image []int64, _ int64) {
			if w := worth(prices, lp.Ints(image...)); most == nil || w.Cmp(most) > 0 {
				most = w
			}
		})
		if most == nil && typ.Count.Sign() > 0 {
			return
		} else if most != nil {
			excess.Sub(excess, most.Mul(most, new(big.Rat).SetInt(typ.Count)))
		}
	}
	if excess.Sign() <= 0 {
		t.Fatalf("the prices %v prove nothing", prices)
	}
}

func leastOf(t *rapid.T, p nfold.Problem, opts ...nfold.Option) (*big.Int, *lp.InfeasibleError) {
	s, err := nfold.Solve(context.Background(), p, append(opts, nfold.WithAnyMatrix())...)
	if no := (*lp.InfeasibleError)(nil); errors.As(err, &no) {
		return nil, no
	} else if err := errors.Join(err, nfold.Verify(p, s)); err != nil {
		t.Fatal(err)
	}
	return s.Cost, nil
}

func TestRangesAndOwnMatricesAgreeWithBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := foldtest.Random(t)
		for range 5 {
			p := drawOwn(random, 1+random.IntN(5), 1+2*random.IntN(2), true)
			got, no := leastOf(t, p)
			if want := leastByListing(p); fmt.Sprint(got) != fmt.Sprint(want) {
				t.Fatalf("got %v, want %v for %s", got, want, calltest.JSON(p))
			}
			if no != nil && no.Prices != nil {
				checkPrices(t, p, no.Prices)
			}
		}
	})
}

// padded returns p with one A and one Link, and with slack columns in place of all ranges.
func padded(p nfold.Problem) nfold.Problem {
	type entry struct{ row, col, value int }
	var own, shared []entry
	rows, cols := 0, 0
	slackBrick := nfold.Type{Count: big.NewInt(1)}
	for i := range p.Total {
		shared, cols = append(shared, entry{i, i, -1}), cols+1
	}
	firsts := []int{}
	for _, t := range p.Types {
		a, link := matricesOf(p, t)
		firsts = append(firsts, cols)
		for j := range t.Min {
			for i := range a {
				own = append(own, entry{rows + i, cols + j, a[i][j]})
			}
			for i := range link {
				shared = append(shared, entry{i, cols + j, link[i][j]})
			}
		}
		for i := range a {
			own = append(own, entry{rows + i, cols + len(t.Min) + i, -1})
		}
		rows, cols = rows+len(a), cols+len(t.Min)+len(a)
	}
	dense := func(rows int, entries []entry) [][]int {
		a := make([][]int, rows)
		for i := range a {
			a[i] = make([]int, cols)
		}
		for _, e := range entries {
			a[e.row][e.col] = e.value
		}
		return a
	}
	at := func(first int, v ...[]*big.Int) []*big.Int {
		wide := lp.Ints(make([]int64, cols)...)
		copy(wide[first:], slices.Concat(v...))
		return wide
	}
	q := nfold.Problem{A: dense(rows, own), Link: dense(len(p.Total), shared), Total: lp.Ints(make([]int64, len(p.Total))...)}
	slackBrick.RHS, slackBrick.Min, slackBrick.Max = lp.Ints(make([]int64, rows)...), at(0, p.Total), at(0, p.TotalMax)
	for k, t := range p.Types {
		q.Types = append(q.Types, nfold.Type{Count: t.Count, RHS: slackBrick.RHS, Min: at(firsts[k], t.Min, t.RHS), Max: at(firsts[k], t.Max, t.RHSMax), Cost: at(firsts[k], t.Cost)})
	}
	q.Types = append(q.Types, slackBrick)
	return q
}

// These are large enough for parts and for the interior-point method. The padded form is solved whole.
func TestManyShapesAgreeWithThePaddedForm(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := foldtest.Random(t)
		p := drawOwn(random, 5+random.IntN(60), 1, random.IntN(8) == 0)
		got, _ := leastOf(t, p, nfold.WithProof(io.Discard))
		whole := schedule.WithTrace(context.Background(), &schedule.Trace{Off: []string{"components"}})
		s, err := nfold.Solve(whole, padded(p), nfold.WithAnyMatrix())
		if got == nil && !errors.Is(err, lp.ErrInfeasible) || got != nil && (err != nil || s.Cost.Cmp(got) != 0) {
			t.Fatalf("got %v, but padded %v and %v", got, s, err)
		}
	})
}

// choices returns types that all differ. Each takes some of a few options, which use three resources.
func choices(types int, count *big.Int) nfold.Problem {
	random, used := rand.New(rand.NewPCG(1, 1)), make([]int64, 3)
	var p nfold.Problem
	for range types {
		d := 2 + random.IntN(5)
		t := nfold.Type{Count: count, A: [][]int{slices.Repeat([]int{1}, d)}, RHS: lp.Ints(2), RHSMax: lp.Ints(3), Link: make([][]int, len(used))}
		for j := range d {
			t.Min, t.Max, t.Cost = append(t.Min, new(big.Int)), append(t.Max, big.NewInt(2)), append(t.Cost, big.NewInt(random.Int64N(100)))
			for i := range used {
				t.Link[i] = append(t.Link[i], random.IntN(8))
				used[i] += int64(t.Link[i][j] * (1 - min(j/2, 1)))
			}
		}
		p.Types = append(p.Types, t)
	}
	for _, v := range used {
		p.TotalMax = append(p.TotalMax, new(big.Int).Mul(big.NewInt(v*9/10), count))
	}
	return p
}

func TestUnimodularTypesKeepFewTermsBesideOthers(t *testing.T) {
	googol := new(big.Int).Exp(big.NewInt(10), big.NewInt(100), nil)
	for _, others := range []int64{1, 7} {
		p := choices(6, googol)
		p.Types = append(p.Types, nfold.Type{
			Count: big.NewInt(others), A: [][]int{{3, 5}}, RHS: lp.Ints(7), RHSMax: lp.Ints(11),
			Link: [][]int{{1, 0}, {0, 1}, {1, 1}}, Min: lp.Ints(0, 0), Cost: lp.Ints(-4, -5),
		})
		_, err := nfold.Solve(t.Context(), p)
		if !errors.As(err, new(*tu.MinorError)) || !strings.Contains(err.Error(), "Types[6].A") {
			t.Errorf("without WithAnyMatrix, got %v", err)
		}
		s, err := nfold.Solve(t.Context(), p, nfold.WithAnyMatrix())
		if err != nil || s.Bound != nil {
			t.Fatal(err)
		}
		for k, terms := range s.Types[:6] {
			if len(terms) > len(p.Types[k].Min)+1 {
				t.Errorf("beside %d others, type %d has %d terms", others, k, len(terms))
			}
		}
	}
}

func TestErrorsNameTheTypeAndTheRow(t *testing.T) {
	for want, damage := range map[string]func(*nfold.Problem){
		"Types[1].Link[2] has 1 entries, but Types[1].A[0] has":  func(p *nfold.Problem) { p.Types[1].Link[2] = []int{1} },
		"Types[1].Link has 2 rows, but Total has 3":              func(p *nfold.Problem) { p.Types[1].Link = p.Types[1].Link[:2] },
		"Types[1]: RHSMax has 2 entries, not 1":                  func(p *nfold.Problem) { p.Types[1].RHSMax = lp.Ints(1, 2) },
		"Types[1]: RHS[0] is 4 but RHSMax[0] is 3":               func(p *nfold.Problem) { p.Types[1].RHS = lp.Ints(4) },
		"Total has 1 entries, not 3":                             func(p *nfold.Problem) { p.Total = lp.Ints(0) },
		"Total[2] is 1000 but TotalMax[2] is":                    func(p *nfold.Problem) { p.Total = lp.Ints(0, 0, 1000) },
		"the sum at Total[0] must be at most -1, but the bricks": func(p *nfold.Problem) { p.TotalMax = []*big.Int{big.NewInt(-1), nil, nil} },
	} {
		p := choices(3, big.NewInt(1))
		damage(&p)
		if _, err := nfold.Solve(t.Context(), p); err == nil || !strings.Contains(err.Error(), want) || errors.Is(err, lp.ErrInvalid) != strings.Contains(want, " has ") {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	if _, err := nfold.Solve(t.Context(), choices(3, big.NewInt(1)), nfold.WithGraver()); !errors.Is(err, lp.ErrInvalid) {
		t.Errorf("WithGraver gives %v", err)
	}
}

func TestVerifyHoldsASolutionToTheRanges(t *testing.T) {
	p := choices(20, big.NewInt(5))
	s, err := nfold.Solve(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	for want, damage := range map[string]func(*nfold.Problem){
		"where RHSMax[0] is 1":   func(p *nfold.Problem) { p.Types[3].RHSMax = lp.Ints(1) },
		"where RHS[0] is 4":      func(p *nfold.Problem) { p.Types[3].RHS = lp.Ints(4) },
		"where TotalMax[1] is 0": func(p *nfold.Problem) { p.TotalMax[1] = new(big.Int) },
		"where Total[2] is 9999": func(p *nfold.Problem) { p.Total = lp.Ints(0, 0, 9999) },
	} {
		p := choices(20, big.NewInt(5))
		damage(&p)
		if err := nfold.Verify(p, s); !errors.Is(err, lp.ErrInvalid) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestRangesAndOwnMatricesAreStored(t *testing.T) {
	var p, lenient nfold.Problem
	if err := calltest.Stored("testdata/shapes-problem.json", &p); err != nil {
		t.Fatal(err)
	}
	if err := lp.ReadJSON(strings.NewReader(calltest.JSON(p)), &lenient); err != nil || calltest.JSON(lenient) != calltest.JSON(p) {
		t.Errorf("ReadJSON gives %s and %v", calltest.JSON(lenient), err)
	}
	if s, err := nfold.Solve(t.Context(), p); err != nil || s.Cost.Int64() != 12 {
		t.Errorf("got %v and %v, want the cost 12", s, err)
	}
}

// BenchmarkTypesThatAllDiffer reports the time and the bytes for 10,000 types over those for 1,000.
func BenchmarkTypesThatAllDiffer(b *testing.B) {
	var seconds, bytes [2]float64
	problems := []nfold.Problem{choices(1_000, big.NewInt(1000)), choices(10_000, big.NewInt(1000))}
	for b.Loop() {
		for i, p := range problems {
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			start := time.Now()
			if _, err := nfold.Solve(b.Context(), p); err != nil {
				b.Fatal(err)
			}
			seconds[i] += time.Since(start).Seconds()
			runtime.ReadMemStats(&after)
			bytes[i] += float64(after.TotalAlloc - before.TotalAlloc)
		}
	}
	b.ReportMetric(seconds[1]/seconds[0], "time-ratio")
	b.ReportMetric(bytes[1]/bytes[0], "bytes-ratio")
}
