package multiway

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/unimod/unimod/internal/engine"
	"github.com/unimod/unimod/internal/engine/fold"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/testkit/calltest"
)

// lists turns "ab c" into the names of two margins, and "-" into those of the grand total.
func lists(margins string) (all [][]string) {
	for _, letters := range strings.Fields(margins) {
		all = append(all, strings.Split(strings.Trim(letters, "-"), ""))
	}
	return all
}

// scattered returns a table with small cells in no pattern.
func scattered(lengths ...int) *Table {
	t := &Table{Axes: axesOf(lengths...)}
	for i := range uint64(sizeOf(t.Axes)) {
		t.Cells = append(t.Cells, big.NewInt(int64((i+1)*(i+7)*0x9e3779b97f4a7c15>>40%7)))
	}
	return t
}

func marginsOf(t *Table, margins string) Problem {
	return Problem{Axes: t.Axes, Margins: must(t.Margins(lists(margins)))}
}

// describe returns the shape of the program for a model.
func describe(state func(*halt.Meter) *model) string {
	h := must(runNow(func(m *halt.Meter) (*reduction, error) { return reduce(m, state(m)), nil })).program
	first := h.Matrices(0)
	kind, links := "general", "the identity"
	if first.Unimodular && first.A.Graph() != nil {
		kind = "graph"
	} else if first.Unimodular {
		kind = "wrongly unimodular"
	}
	if first.Link != nil {
		links = fmt.Sprint(len(h.Total))
	}
	shapes := map[fold.Matrices]bool{}
	for k := range h.Types {
		shapes[h.Matrices(k)] = true
	}
	if len(shapes) > 1 {
		links += fmt.Sprintf(", in %d shapes", len(shapes))
	}
	return fmt.Sprintf("%d of %d×%d %s, linked by %s", len(h.Types), len(first.A.Rows), len(first.A.Cols), kind, links)
}

func TestTheCutOfAProblem(t *testing.T) {
	for _, c := range []struct {
		lengths       []int
		margins, want string
	}{
		{[]int{3, 50, 4}, "ab ac bc", "50 of 7×12 graph, linked by the identity"},
		{[]int{3, 50, 1, 4}, "abc ad db a b - ba", "50 of 7×12 graph, linked by the identity"},
		{[]int{5, 2, 3, 4, 6}, "abe ace ade", "30 of 9×24 general, linked by 0"},
		{[]int{90, 2, 3, 4}, "ab ac ad bc bd cd", "90 of 9×24 general, linked by 26"},
		{[]int{20, 30}, "a b", "1 of 50×600 graph, linked by 0"},
	} {
		p := marginsOf(scattered(c.lengths...), c.margins)
		wantEqual(t, c.margins, describe(func(m *halt.Meter) *model { return check(m, p).model(m) }), c.want)
	}
}

func TestTheCutWithGroupingsAndWeights(t *testing.T) {
	table, persons := scattered(200, 12), scattered(1, 12, 2)
	table.Axes[0].Groups, persons.Axes = []Grouping{tractsOf(200)}, persons.Axes[1:]
	for _, c := range []struct {
		plain, weighted [][]string
		want            string
	}{
		{[][]string{{"a"}, {"tract", "b"}}, nil, "20 of 15×36 graph, linked by 0, in 20 shapes"},
		{[][]string{{"a"}}, [][]string{{"tract", "c"}}, "200 of 1×12 graph, linked by 40, in 20 shapes"},
		{[][]string{{"a"}}, [][]string{{"a", "c"}, {"c"}}, "200 of 3×12 general, linked by 0"},
		{[][]string{{}}, [][]string{{"c"}}, "200 of 0×12 graph, linked by 3"},
	} {
		p := Problem{Axes: table.Axes, Margins: must(table.Margins(c.plain))}
		for _, names := range c.weighted {
			p.Margins = append(p.Margins, must(must(table.WeightedSumBy(persons, names...)).AsWeightedMargin(p.Axes, persons)))
		}
		wantEqual(t, fmt.Sprint(c.plain, c.weighted), describe(func(m *halt.Meter) *model { return check(m, p).model(m) }), c.want)
	}
}

// Small problems mostly stay one brick, so this tries every cut.
func TestEveryCutGivesTheSameCost(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawAnyProblem(t, 24)
		t.Log(calltest.JSON(p))
		want := outcome(Solve(t.Context(), p))
		names := drawNames(t, p.Axes)
		got := outcome(run(t.Context(), func(m *halt.Meter) (*Solution, error) {
			q := check(m, p)
			q.findScale(m)
			mod := q.model(m)
			r := reduceBy(m, mod, newCut(m, mod, gridOf(m, q.named(m, "", names)).set))
			s, err := r.solve(m, q.frame, engine.Options{}, num.One, q.verify)
			return s, r.explain(m, err)
		}))
		wantEqual(t, fmt.Sprint("bricks by ", names), got, want)
	})
}

func TestOnlyNeededColumnsAreAdded(t *testing.T) {
	p := marginsOf(scattered(50, 2, 2), "ab ac")
	p.Near = make([]*big.Rat, 200)
	p.Near[0], p.Near[1], p.Near[2], p.Near[4] = big.NewRat(3, 2), big.NewRat(1, 2), new(big.Rat), big.NewRat(2, 1)
	p.Margins[0].Max[1] = nil
	got := describe(func(m *halt.Meter) *model {
		q := check(m, p)
		q.findScale(m)
		return q.model(m)
	})
	wantEqual(t, "3+2+1+1 columns for cells, and 1 for a range", got, "50 of 4×8 graph, linked by 0")
}

func TestTheCutOfARounding(t *testing.T) {
	for _, c := range []struct {
		lengths       []int
		margins, want string
	}{
		{[]int{20, 30}, "- a b", "1 of 51×651 graph, linked by 0"},
		{[]int{50, 3, 4}, "- a b c ab ac bc", "51 of 8×20 graph, linked by 20, in 2 shapes"},
		{[]int{2, 2, 2, 2}, "abc abd ab ac -", "1 of 25×41 graph, linked by 0"},
	} {
		table := scattered(c.lengths...)
		got := describe(func(m *halt.Meter) *model {
			f, cells := table.open(m)
			for i := range cells {
				cells[i] = num.One
			}
			return newRounding(m, f, cells, num.Of(1009), lists(c.margins)).model()
		})
		wantEqual(t, c.margins, got, c.want)
	}
}

func TestWhichMarginsHaveAClosedForm(t *testing.T) {
	for margins, want := range map[string]bool{"a b": true, "bc ab cd": true, "abc bcd -": true, "ab ac bc": false, "ab bc cd da": false} {
		p := marginsOf(scattered(2, 2, 2, 2), margins)
		lo := must(runNow(func(m *halt.Meter) ([]num.Int, error) {
			lo, _ := frechetBounds(m, check(m, p).model(m))
			return lo, nil
		}))
		wantEqual(t, margins, lo != nil, want)
	}
}

func TestPublishedCellsGetNoColumn(t *testing.T) {
	table := scattered(20, 30)
	p := marginsOf(table, "a b")
	p.Min, p.Max = slices.Concat(make([]*big.Int, 40), table.Cells[40:]), slices.Concat(make([]*big.Int, 40), table.Cells[40:])
	wantEqual(t, "40 suppressed cells", describe(func(m *halt.Meter) *model { return check(m, p).model(m) }), "1 of 50×40 graph, linked by 0")
}
