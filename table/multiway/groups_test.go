package multiway

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/testkit/calltest"
	"github.com/unimod/unimod/lp"
)

// grouped returns t with groupings for its first axis, each given as a name and then its groups.
func grouped(t *Table, groupings ...[]string) *Table {
	for _, g := range groupings {
		t.Axes[0].Groups = append(t.Axes[0].Groups, Grouping{g[0], g[1:]})
	}
	return t
}

func zonesInTracts() *Table {
	return grouped(read("zone,sex,n\nA,f,1\nA,m,2\nB,f,3\nC,m,4\n", "n"), []string{"tract", "T1", "T2", "T1"})
}

// households returns a problem with two zones of one tract, and the persons in each kind of household.
func households() (p Problem, persons *Table) {
	persons = read("kind,age\nsingle,old\nfamily,young\nfamily,young\nfamily,old\n", "", "kind", "age")
	p = must(FromMargins(grouped(read("zone,n\nA,2\nB,3\n", "n"), []string{"tract", "T", "T"})))
	p.Axes = append(p.Axes, persons.Axes[0])
	return p, persons
}

func TestSumsWithGroupingsAndWeights(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		table := &Table{Axes: drawGroupedAxes(t, 40)}
		for range sizeOf(table.Axes) {
			table.Cells = append(table.Cells, big.NewInt(between(t, -2, 9)))
		}
		want := Margin{Axes: drawNames(t, table.Axes)}
		if pick(t, 2) == 0 {
			want = drawWeight(t, table.Axes)
		}
		want.Min = lp.Ints(product(plainMatrix(table.Axes, want), words(table.Cells))...)
		want.Max = want.Min
		sums := must(table.WeightedSumBy(want.Weight, want.Axes...))
		wantEqual(t, "the sums", sums.Cells, want.Min)
		wantEqual(t, "the margin", calltest.JSON(must(sums.AsWeightedMargin(table.Axes, want.Weight))), calltest.JSON(want))
		if want.Weight != nil {
			return
		}
		wantEqual(t, "Margins", must(table.Margins([][]string{want.Axes})), []Margin{want})
		for _, a := range sums.Axes {
			for _, g := range a.Groups {
				wantEqual(t, "sums of sums by "+g.Name, must(sums.SumBy(g.Name)).Cells, must(table.SumBy(g.Name)).Cells)
			}
		}
		p := must(FromMargins(sums, table))
		if len(p.Axes) != len(table.Axes) {
			t.Fatalf("FromMargins has the axes %v", p.Axes)
		}
		if _, err := Solve(t.Context(), p); err != nil && !slices.ContainsFunc(table.Cells, func(v *big.Int) bool { return v.Sign() < 0 }) {
			t.Fatal(err)
		}
	})
}

func TestFromMarginsDoesNotCrossLevelsOfOneAxis(t *testing.T) {
	regions := read("region,n\nR,10\n", "n")
	tracts := grouped(read("tract,car,n\nT2,no,3\nT1,no,2\nT1,yes,5\n", "n"), []string{"region", "R", "R"})
	p := must(FromMargins(regions, tracts, zonesInTracts()))
	wantEqual(t, "the axes", p.Axes, []Axis{
		{Name: "car", Levels: []string{"no", "yes"}},
		{"zone", []string{"A", "B", "C"}, []Grouping{{"tract", []string{"T1", "T2", "T1"}}, {"region", []string{"R", "R", "R"}}}},
		{Name: "sex", Levels: []string{"f", "m"}},
	})
	wantEqual(t, "the sums by tract and car", p.Margins[1].Min, lp.Ints(2, 5, 3, 0))

	codes := grouped(read("code,n\n1,5\n2,6\n", "n"), []string{"name", "x", "y"})
	names := grouped(read("name,n\ny,6\nx,5\n", "n"), []string{"code", "2", "1"})
	wantEqual(t, "two axes that group each other", must(FromMargins(codes, names)).Axes, codes.Axes)
}

func TestGroupingsThatDoNotMatch(t *testing.T) {
	zones := func(g ...string) *Table { return grouped(read("zone,n\nC,4\nB,3\nA,3\n", "n"), g) }
	for words, other := range map[string]*Table{
		`zone "C" is in tract "T1" in tables[0], but in "T2" in tables[1]`:            zones("tract", "T2", "T2", "T1"),
		`tables[1]: Axes[0].Groups[0].Of has length 2, which leaves zone "A"`:         zones("tract", "T1", "T2"),
		`Axes[0].Groups[0].Of has length 4, but the axis "zone" has 3`:                zones("tract", "1", "2", "3", "4"),
		`Axes[0].Groups[0] is named "zone", and so is an axis`:                        zones("zone", "1", "2", "3"),
		`Axes[1] is named "x", and so is a grouping of "zone"`:                        grouped(read("zone,x,n\nA,1,1\n", "n"), []string{"x", "1"}),
		`the axis "tract" has "T2" in tables[0], but not in tables[1]`:                read("tract,n\nT1,10\n", "n"),
		`tables[0] has the axis "tract", but tables[1] spells it "Tract"`:             read("Tract,n\nT1,7\nT2,3\n", "n"),
		`"tract" belongs to the axis "zone" in tables[0], but to "ward" in tables[1]`: grouped(read("ward,n\n1,7\n2,3\n", "n"), []string{"tract", "T1", "T2"}),
	} {
		_, err := FromMargins(zonesInTracts(), other)
		wantError(t, err, lp.ErrInvalid, words)
	}
}

func TestMalformedWeights(t *testing.T) {
	for words, edit := range map[string]func(m *Margin){
		`Margins[1].Weight has the axis "age", which Margins[1].Axes does not name`: func(m *Margin) { m.Axes = m.Axes[:1] },
		`Margins[1].Weight has the axis "Kind", which`:                              func(m *Margin) { m.Weight.Axes[0].Name = "Kind" },
		`"couple" only in Margins[1].Weight, and "family" only in the table`:        func(m *Margin) { m.Weight.Axes[0].Levels[1] = "couple" },
		`"family" in the table, but not in Margins[1].Weight`:                       func(m *Margin) { m.Weight = read("kind,age,n\nsingle,old,1\n", "n") },
		`Margins[1].Weight: Cells[1] is nil`:                                        func(m *Margin) { m.Weight.Cells[1] = nil },
		`Margins[1].Weight.Axes[1].Groups[0] is named "tract", and so is a group`:   func(m *Margin) { m.Weight.Axes[1].Groups = []Grouping{{"tract", []string{"1", "2"}}} },
		`Margins[1].Min has length 2, but the axes make 4`:                          func(m *Margin) { m.Min = lp.Ints(1, 2) },
	} {
		p, _ := households()
		_, persons := households()
		p.Margins = append(p.Margins, Margin{Axes: []string{"zone", "age"}, Weight: persons})
		edit(&p.Margins[1])
		for _, err := range eachEntry(t.Context(), p) {
			wantError(t, err, lp.ErrInvalid, words)
		}
	}

	p, persons := households()
	persons.Cells[0].Lsh(persons.Cells[0], 62)
	p.Margins = append(p.Margins, Margin{Axes: []string{"age"}, Weight: persons, Min: lp.Ints(1, 1)})
	_, err := Solve(t.Context(), p)
	wantError(t, err, lp.ErrLimit, "Weight is 4,611,686,018,427,387,904 for kind single")
	_, _, err = SumBounds(t.Context(), p, []string{"age"})
	wantError(t, err, lp.ErrInvalid, `by names "age", but the axes and groupings are "zone", "tract" and "kind"`)
}

func TestReasonsAcrossLevels(t *testing.T) {
	with := func(files ...string) Problem {
		p, persons := households()
		for _, file := range files {
			control, weight := read(file, "n"), persons
			if !slices.Contains(namesOf(control.Axes), "age") {
				weight = must(persons.SumBy("kind"))
			}
			p.Margins = append(p.Margins, must(control.AsWeightedMargin(p.Axes, weight)))
		}
		return p
	}
	const byZone = "zone,age,n\nA,young,2\nA,old,2\nB,young,4\nB,old,3\n"
	for words, p := range map[string]Problem{
		"tract T1 has 7 by zone and sex, but 8 by car":                    must(FromMargins(zonesInTracts(), read("tract,car,n\nT1,no,8\nT2,no,2\n", "n"))),
		"tract T2, zone A has 1 in Margins[1], but no cell has those":     must(FromMargins(zonesInTracts(), read("tract,zone,n\nT1,A,2\nT2,A,1\nT2,B,3\nT1,C,4\n", "n"))),
		"age young has 6 by zone, but 8 by tract":                         with(byZone, "tract,age,n\nT,young,8\nT,old,5\n"),
		"the table has 12 by tract, but 11 by zone and age":               with(byZone, "tract,n\nT,12\n"),
		"involves (zone A, age young) with 6 and (zone A) with 2":         with("zone,age,n\nA,young,6\nA,old,2\nB,young,4\nB,old,3\n"),
		"zone A, age young has -1 in Margins[1], but at least 0 by the W": with("zone,age,n\nA,young,-1\nA,old,2\nB,young,4\nB,old,3\n"),
	} {
		_, err := Solve(t.Context(), p)
		wantError(t, err, lp.ErrInfeasible, words)
	}
}

// Two parties stand in one district only, and need more seats than it has. However many other parties
// and districts there are, those three are the conflict.
func TestAConflictNamesFewEntries(t *testing.T) {
	for _, n := range []int{3, 4, 30} {
		seats := slices.Repeat([]int64{5}, n)
		parties, districts := slices.Concat([]int64{2, 1}, seats), slices.Concat([]int64{1, 2}, seats)
		p := Problem{Axes: axesOf(n+2, n+2), Margins: []Margin{known([]string{"a"}, parties...), known([]string{"b"}, districts...)}}
		p.Max = make([]*big.Int, (n+2)*(n+2))
		for district := 1; district < n+2; district++ {
			p.Max[district], p.Max[n+2+district] = new(big.Int), new(big.Int)
		}
		_, err := Solve(t.Context(), p)
		wantError(t, err, lp.ErrInfeasible, "the conflict involves (a 0) with 2, (a 1) with 1 and (b 0) with 1")
		_, _, err = SumBounds(t.Context(), p, nil)
		wantError(t, err, lp.ErrInfeasible, "the conflict involves (a 0) with 2, (a 1) with 1 and (b 0) with 1")
	}
}

// The entries that a "no" names must fit no table on their own.
func TestTheNamedEntriesConflict(t *testing.T) {
	named := 0
	rapid.Check(t, func(t *rapid.T) {
		p := Problem{Axes: axesOf(4, 2+pick(t, 3), 1+pick(t, 2))}
		p.Axes[0].Groups = []Grouping{{"g", []string{"0", "1", "1", "0"}}}
		var hidden []int64
		for range sizeOf(p.Axes) {
			hidden, p.Max = append(hidden, between(t, 0, 2)), append(p.Max, []*big.Int{nil, new(big.Int)}[pick(t, 2)])
		}
		for _, names := range lists([]string{"a b", "a g gb b -", "ac gb bc", "ab gc bc g"}[pick(t, 4)]) {
			m := known(names, plainSums(p.Axes, names, hidden)...)
			for e := range m.Min {
				if pick(t, 4) == 0 {
					m.Min[e] = nil
				}
			}
			p.Margins = append(p.Margins, m)
		}
		_, err := Solve(t.Context(), p)
		_, conflict, found := strings.Cut(fmt.Sprint(err), "the conflict involves")
		if !found || strings.HasSuffix(conflict, "more") {
			return
		}
		named++
		for _, m := range p.Margins {
			for e := range m.Min {
				listing := must(runNow(func(meter *halt.Meter) (grid, error) { return newFrame(meter, p.Axes).by(meter, "", m.Axes), nil }))
				if !strings.Contains(conflict, "("+listing.label(e)+")") {
					m.Min[e], m.Max[e] = nil, nil
				}
			}
		}
		_, err = Solve(t.Context(), p)
		wantInfeasible(t, err)
	})
	if named == 0 {
		t.Error("no conflict was named")
	}
}

func TestVerifyChecksGroupingsAndWeights(t *testing.T) {
	p, persons := households()
	p.Margins = append(p.Margins, must(read("age,n\nold,5\nyoung,6\n", "n").AsWeightedMargin(p.Axes, persons)))
	s := must(Solve(t.Context(), p))
	s.Table.Axes[0].Groups[0].Of[1] = "U"
	wantError(t, Verify(p, s), lp.ErrInvalid, "are not those of the problem")
	s.Table.Axes[0].Groups = nil
	if err := Verify(p, s); err != nil {
		t.Error(err)
	}
	s.Table.Cells = lp.Ints(0, 2, 1, 2)
	wantError(t, Verify(p, s), lp.ErrInvalid, "age young has 8, but Margins[1] asks for 6")
}

func TestRakeFitsWeightedMargins(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p, sample := Problem{Axes: drawGroupedAxes(t, 30)}, &Table{}
		var hidden []int64
		for range sizeOf(p.Axes) {
			hidden, sample.Cells = append(hidden, between(t, 5, 20)), append(sample.Cells, big.NewInt(between(t, 1, 3)))
		}
		sample.Axes, p.Margins = p.Axes, []Margin{drawWeight(t, p.Axes), {Axes: drawNames(t, p.Axes)}}
		for i := range p.Margins {
			m := &p.Margins[i]
			m.Min = lp.Ints(product(plainMatrix(p.Axes, *m), hidden)...)
			m.Max = m.Min
		}
		var thousandths []int64
		for _, r := range must(Rake(t.Context(), p, sample)) {
			thousandths = append(thousandths, r.Num().Int64()*1000/r.Denom().Int64())
		}
		for _, m := range p.Margins {
			for e, sum := range product(plainMatrix(p.Axes, m), thousandths) {
				if want := 1000 * m.Min[e].Int64(); max(sum-want, want-sum) > 100+max(want, -want)/100 {
					t.Fatalf("entry %d by %v is %d thousandths, want %d", e, m.Axes, sum, want)
				}
			}
		}
	})
}

func TestRakeWithAWeight(t *testing.T) {
	sizes := &Table{axesOf(3), lp.Ints(1, 2, 3)}
	persons := func(n int64) Margin { return Margin{Min: lp.Ints(n), Max: lp.Ints(n), Weight: sizes} }
	for name, c := range map[string]struct {
		margins []Margin
		want    []float64
	}{
		"tilts by powers of the weight":      {[]Margin{known(nil, 70), persons(170)}, []float64{10, 20, 40}},
		"ignores the size of the sample":     {[]Margin{persons(60)}, []float64{10, 10, 10}},
		"leaves a sum that is in its range":  {[]Margin{known(nil, 30), {Min: lp.Ints(50), Weight: sizes}}, []float64{10, 10, 10}},
		"empties the cells that a 0 forbids": {[]Margin{known(nil, 30), {Max: lp.Ints(0), Weight: &Table{axesOf(3), lp.Ints(0, 0, 4)}}}, []float64{15, 15, 0}},
	} {
		got := raked(t, Problem{Axes: axesOf(3), Margins: c.margins}, &Table{axesOf(3), lp.Ints(5000, 5000, 5000)})
		if !slices.EqualFunc(got, c.want, func(a, b float64) bool { return math.Abs(a-b) < 0.01 }) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestRareKindsSurvive(t *testing.T) {
	const zones = 50
	p := Problem{Axes: axesOf(zones, 3), Margins: []Margin{known([]string{"a"}, slices.Repeat([]int64{10}, zones)...)}}
	sample, given := &Table{p.Axes[1:], lp.Ints(590, 399, 11)}, calltest.JSON(p)
	totals := func(p Problem) []*big.Int { return must(must(Solve(t.Context(), p)).Table.SumBy("b")).Cells }
	held := must(RakeAndHold(t.Context(), p, sample, "b"))
	wantEqual(t, "the problem", calltest.JSON(p), given)
	wantEqual(t, "the held totals", slices.Concat(held.Margins[1].Min, held.Margins[1].Max), lp.Ints(295, 199, 5, 295, 200, 6))
	wantEqual(t, "the totals", totals(held), lp.Ints(295, 200, 5))
	p.Near = held.Near
	wantEqual(t, "the totals without the margin", totals(p), lp.Ints(300, 200, 0))
}
