package multiway

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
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
	kind, links := "general", "the identity"
	if h.Unimodular && h.A.Graph() != nil {
		kind = "graph"
	} else if h.Unimodular {
		kind = "wrongly unimodular"
	}
	if h.Link != nil {
		links = fmt.Sprint(len(h.Link.Rows))
	}
	return fmt.Sprintf("%d of %d×%d %s, linked by %s", len(h.Types), len(h.A.Rows), len(h.A.Cols), kind, links)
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
		{[]int{50, 3, 4}, "- a b c ab ac bc", "51 of 8×20 graph, linked by 20"},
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
