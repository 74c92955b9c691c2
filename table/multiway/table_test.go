package multiway

import (
	"math"
	"math/big"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/unimod/unimod/lp"
)

// A shuffle is a new order for some axes and their levels.
type shuffle struct{ from, to []Axis }

func drawShuffle(t *rapid.T, axes []Axis) shuffle {
	s := shuffle{axes, rapid.Permutation(axes).Draw(t, "axes")}
	for i, a := range s.to {
		s.to[i].Levels = rapid.Permutation(a.Levels).Draw(t, "levels")
	}
	return s
}

// reordered returns v, which goes by the axes with the names was, for the new order of the levels
// and the axes with the names now.
func reordered[T any](s shuffle, v []T, was, now []string) []T {
	if v == nil {
		return nil
	}
	key := func(axes []Axis, levels []string) (key [8]string) {
		for i, a := range axes {
			key[a.Name[0]-'a'] = levels[i]
		}
		return key
	}
	byKey := map[[8]string]T{}
	from, to := named(s.from, was), named(s.to, now)
	for i, levels := range Labels(from) {
		byKey[key(from, levels)] = v[i]
	}
	var out []T
	for _, levels := range Labels(to) {
		out = append(out, byKey[key(to, levels)])
	}
	return out
}

func named(axes []Axis, names []string) (some []Axis) {
	for _, name := range names {
		for _, a := range axes {
			if a.Name == name {
				some = append(some, a)
			}
		}
	}
	return some
}

func TestSumsAndMargins(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		table := drawTable(t, 0)
		names := drawNames(t, table.Axes)
		want := known(names, plainSums(table.Axes, names, words(table.Cells))...)
		sums := must(table.SumBy(names...))
		wantEqual(t, "SumBy", sums, &Table{named(table.Axes, names), want.Min})
		wantEqual(t, "Margins", must(table.Margins([][]string{names})), []Margin{want})

		s := drawShuffle(t, table.Axes)
		moved := reordered(s, want.Min, names, names)
		wantEqual(t, "AsMargin", must(sums.AsMargin(s.to)), Margin{Axes: names, Min: moved, Max: moved})

		shuffled := &Table{s.to, reordered(s, table.Cells, namesOf(s.from), namesOf(s.to))}
		p := must(FromMargins(shuffled, sums))
		if err := Verify(p, &Solution{Table: *shuffled}); err != nil || len(p.Margins) != 2 {
			t.Fatalf("FromMargins gives %v, for which the table has the fault %v", p, err)
		}
	})
}

func TestSourcesThatDoNotMatch(t *testing.T) {
	first := read("age,n\n0-64,5\n65+,2\n", "n")
	for file, words := range map[string]string{
		"age,n\n0-64,5\n65 +,2\n":      `the axis "age" has "65 +" only in tables[1], and "65+" only in tables[0]`,
		"age,n\n0-64,7\n":              `the axis "age" has "65+" in tables[0], but not in tables[1]`,
		"age,n\n0-64,5\n65+,1\nNA,1\n": `the axis "age" has "NA" in tables[1], but not in tables[0]`,
		"Age,n\n0-64,5\n65+,2\n":       `tables[0] has the axis "age", but tables[1] spells it "Age"`,
	} {
		_, err := FromMargins(first, read(file, "n"))
		wantError(t, err, lp.ErrInvalid, words)
	}
	_, err := FromMargins(first, nil)
	wantError(t, err, lp.ErrInvalid, "tables[1]: the table is nil")
	_, err = first.AsMargin(axesOf(2, 2))
	wantError(t, err, lp.ErrInvalid, `the margin names "age", but the axes are "a" and "b"`)
}

func TestPrinting(t *testing.T) {
	for want, got := range map[string]interface{ String() string }{
		"7":                 Table{Cells: lp.Ints(7)},
		"a\n0   -1\n1  Inf": Table{axesOf(2), []*big.Int{big.NewInt(-1), nil}},
		"a\n0  1\ncost 1/3": &Solution{Table{axesOf(1), lp.Ints(1)}, big.NewRat(1, 3), nil},
		"a\n0  1\ncost 2.5, and no table costs less than 2":   &Solution{Table{axesOf(1), lp.Ints(1)}, big.NewRat(5, 2), big.NewRat(2, 1)},
		"<multiway: Cells has length 1, but the axes make 2>": Table{axesOf(2), lp.Ints(1)},
		"<nil>": (*Solution)(nil),
	} {
		wantEqual(t, "String", got.String(), want)
	}
	long := Table{axesOf(10, 100), lp.Ints(make([]int64, 1000)...)}.String()
	if !strings.HasSuffix(long, "\n   59  0\n... and 940 more rows") {
		t.Errorf("a long table prints as\n%s", long)
	}
}

func TestRecordsOfOddTables(t *testing.T) {
	open := &Table{axesOf(1), []*big.Int{nil}}
	wantEqual(t, "no bound", must(open.Records("most")), [][]string{{"a", "most"}, {"0", "Inf"}})
	_, err := open.Records("a")
	wantError(t, err, lp.ErrInvalid, "the name of an axis")
	_, err = (&Table{axesOf(1), lp.Ints(-1)}).Records("")
	wantError(t, err, lp.ErrInvalid, "is -1")
	_, err = (&Table{axesOf(1), lp.Ints(1e18)}).Records("")
	wantError(t, err, lp.ErrLimit, "a row for each person")
}

func raked(t *testing.T, p Problem, sample *Table) (near []float64) {
	t.Helper()
	for _, r := range must(Rake(t.Context(), p, sample)) {
		x, _ := r.Float64()
		near = append(near, x)
	}
	return near
}

func TestRake(t *testing.T) {
	a, b := []string{"a"}, []string{"b"}
	soft := func(m Margin) Margin { m.Penalty = big.NewInt(1); return m }
	square := func(cells ...int64) *Table { return &Table{axesOf(2, 2), lp.Ints(cells...)} }
	for name, c := range map[string]struct {
		p      Problem
		sample *Table
		want   []float64
	}{
		"keeps the odds ratio":  {Problem{Margins: []Margin{known(a, 30, 30), known(b, 30, 30)}}, square(4, 1, 1, 1), []float64{20, 10, 10, 20}},
		"keeps a zero":          {Problem{Margins: []Margin{known(a, 1e6, 3e6), known(b, 2e6, 2e6)}}, square(1, 0, 1, 1), []float64{1e6, 0, 1e6, 2e6}},
		"fills a needed zero":   {Problem{Margins: []Margin{known(a, 10, 10), known(b, 5, 15)}}, square(1, 0, 0, 1), []float64{5, 5, 0, 10}},
		"fills an empty row":    {Problem{Margins: []Margin{known(a, 10, 10)}}, square(1, 4, 0, 0), []float64{2, 8, 5, 5}},
		"has an empty sample":   {Problem{Margins: []Margin{known(a, 10, 0), known(b, 4, 6)}}, square(0, 0, 0, 0), []float64{4, 6, 0, 0}},
		"lacks an axis":         {Problem{Margins: []Margin{known(a, 4, 8)}}, read("b\n1\n0\n1\n1\n", "", "b"), []float64{1, 3, 2, 6}},
		"lacks a level":         {Problem{Margins: []Margin{known(a, 4, 8)}}, read("b\n1\n", "", "b"), []float64{0, 4, 0, 8}},
		"prefers a firm margin": {Problem{Margins: []Margin{known(a, 4, 8), soft(known(b, 50, 50))}}, square(1, 1, 1, 1), []float64{2, 2, 4, 4}},
		"heeds ranges":          {Problem{Margins: []Margin{{Axes: a, Min: lp.Ints(4, 1), Max: lp.Ints(9, 9)}}}, square(1, 1, 1, 1), []float64{2, 2, 1, 1}},
		"heeds bounds":          {Problem{Margins: []Margin{known(a, 4, 8)}, Max: lp.Ints(0, 9, 3, 9)}, square(1, 1, 1, 1), []float64{0, 4, 3, 5}},
	} {
		c.p.Axes = axesOf(2, 2)
		got := raked(t, c.p, c.sample)
		for i := range got {
			if math.Abs(got[i]-c.want[i]) > 0.0015 {
				t.Errorf("%s: got %v, want %v", name, got, c.want)
				break
			}
		}
	}

	p := Problem{Axes: axesOf(2, 2)}
	_, err := Rake(t.Context(), p, square(1, -1, 1, 1))
	wantError(t, err, lp.ErrInvalid, "a 0, b 1 has -1 in the sample")
	_, err = Rake(t.Context(), p, read("b\n1\n2\n", "", "b"))
	wantError(t, err, lp.ErrInvalid, `"2" only in the sample`)
	_, err = Rake(t.Context(), p, nil)
	wantError(t, err, lp.ErrInvalid, "the sample: the table is nil")
	_, err = Rake(t.Context(), p, read("b,n\n1,1e400\n", "n"))
	wantError(t, err, lp.ErrLimit, "the limit for raking")
}

func TestRakeFitsMarginsThatAgree(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		hidden, sample := drawTable(t, 1), &Table{}
		sample.Axes = hidden.Axes
		for range hidden.Cells {
			sample.Cells = append(sample.Cells, big.NewInt(between(t, 0, 3)))
		}
		p := Problem{Axes: hidden.Axes, Margins: must(hidden.Margins([][]string{drawNames(t, hidden.Axes), drawNames(t, hidden.Axes), drawNames(t, hidden.Axes)}))}
		var thousandths []int64
		for _, r := range must(Rake(t.Context(), p, sample)) {
			thousandths = append(thousandths, r.Num().Int64()*1000/r.Denom().Int64())
		}
		for _, margin := range p.Margins {
			for e, sum := range plainSums(p.Axes, margin.Axes, thousandths) {
				if want := 1000 * margin.Min[e].Int64(); max(sum-want, want-sum) > 50 {
					t.Fatalf("entry %d by %v is %d thousandths, want %d", e, margin.Axes, sum, want)
				}
			}
		}
	})
}
