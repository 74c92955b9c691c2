package multiway

import (
	"bytes"
	"fmt"
	"math/big"
	"runtime"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/unimod/unimod/internal/testkit/calltest"
	"github.com/unimod/unimod/lp"
)

var tractsOfZones = map[string][]string{"zone": {"tract"}}

func TestLayoutsGiveTheSameTable(t *testing.T) {
	long := Layout{Count: "n", Axes: []string{"zone", "sex"}, Groups: tractsOfZones}
	wide := Layout{Axes: []string{"zone"}, Groups: tractsOfZones, Across: Axis{Name: "sex"}}
	some := wide
	some.Across.Levels = []string{"f", "m"}
	for _, c := range []struct {
		layout Layout
		file   string
	}{
		{long, "tract,zone,sex,n\nT1,A,f,1\nT1,A,m,2\nT2,B,f,3\nT1,C,m,4\n"},
		{long, "Tract;Zone;Sex;N\nT1;A;f;1\nT1;A;m;2\nT1;A;Total;3\nT2;B;f;3\nT2;B;Total;3\nT1;C;m;4\nT1;C;Total;4\n"},
		{long, "tract,zone,sex,n\nT1,A,f,1\nT1,A,m,2\nT2,B,f,3\nT1,C,m,4\nT1,Total,f,1\nT1,Total,m,6\nT2,Total,f,3\n"},
		{wide, "zone,tract,f,m\nA,T1,1,2\nB,T2,3,0\nC,T1,0,4\n"},
		{wide, "People by zone\n\n,zone,tract,f,m,Total\n0,A,T1,1,2,3\n1,B,T2,3,0,3\n2,C,T1,0,4,4\n3,Total,Total,4,6,10\n\nSource: Census, 2021\n"},
		{some, "zone\tcars\tM\tF\ttract\nA\t7\t2\t1\tT1\nB\t1.5\t0\t3\tT2\nC\t\t4\t0\tT1\n"},
	} {
		got, err := c.layout.ReadCSV(strings.NewReader(c.file))
		if err != nil {
			t.Fatalf("%q: %v", c.file, err)
		}
		wantEqual(t, c.file, got, zonesInTracts())
	}
}

func TestFractionalWeights(t *testing.T) {
	for file, want := range map[string][]int64{
		"id,w\n1,36.187\n2,2.5\n3,4\n":       {36187, 2500, 4000},
		"id,w\n1,36.187\n2,12.004\n1,1\n":    {37187, 12004},
		"id;w\n1;36,187\n2;12,004\n":         {36187, 12004},
		"id;w\n1;1.036,5\n2;12\n":            {10365, 120},
		"id,w\n1,\"1,036.5\"\n2,2.5e-2\n":    {1036500, 25},
		"id,w\n1,\"1,036\"\n2,12\n3,1e+03\n": {1036, 12, 1000},
	} {
		got, err := Layout{Count: "w", Axes: []string{"id"}, Fractions: true}.ReadCSV(strings.NewReader(file))
		if err != nil {
			t.Fatalf("%q: %v", file, err)
		}
		wantEqual(t, file, got.Cells, lp.Ints(want...))
	}
	wide := must(Layout{Axes: []string{"id"}, Across: Axis{Name: "year"}, Fractions: true}.ReadCSV(strings.NewReader("id,y1,y2\na,1.5,2\nb,3,0.25\n")))
	wantEqual(t, "two columns of weights", wide.Cells, lp.Ints(150, 200, 300, 25))
}

func TestLayoutsThatDoNotFit(t *testing.T) {
	const file = "zone,tract,f,m\nA,T1,1,2.5\nB,T2,3,NA\nA,T2,1,1\n"
	zone, sexes := []string{"zone"}, func(levels ...string) Axis { return Axis{Name: "sex", Levels: levels} }
	for words, l := range map[string]Layout{
		`zone "A" is in both tract "T1" and "T2"`:            {Count: "f", Axes: zone, Groups: tractsOfZones},
		`Groups has the key "zone", which Axes does not`:     {Count: "f", Groups: tractsOfZones},
		`a column is asked for twice`:                        {Count: "f", Axes: []string{"zone", "tract"}, Groups: tractsOfZones},
		`is named "zone", and so is an axis`:                 {Count: "f", Axes: zone, Sparse: "zone"},
		`Count and Across.Groups must be empty`:              {Count: "f", Axes: zone, Across: sexes()},
		`Across has levels, but no name`:                     {Axes: zone, Across: Axis{Levels: []string{"f"}}},
		`Across is named "zone", and so is a column`:         {Axes: zone, Across: Axis{Name: "zone"}},
		`no column is named "x"`:                             {Axes: zone, Across: sexes("f", "x")},
		`no column is left for the levels of "sex"`:          {Axes: []string{"zone", "tract", "f", "m"}, Across: sexes()},
		`has the column "zone" too: name the columns`:        {Across: sexes("f")},
		`row 2: in column "tract", "T1" is not a number`:     {Axes: zone, Across: sexes()},
		`row 2: in column "m", "2.5" is not an integer`:      {Axes: zone, Across: sexes("f", "m")},
		`row 3: in column "m", "NA" is not a number: give t`: {Axes: zone, Across: sexes("f", "m"), Fractions: true},
	} {
		_, err := l.ReadCSV(strings.NewReader(file))
		wantError(t, err, lp.ErrInvalid, words)
	}
}

func TestCrosswalks(t *testing.T) {
	zones := read("zone,sex,n\nA,f,1\nA,m,2\nB,f,3\nC,m,4\n", "n")
	given := calltest.JSON(zones)
	got := must(zones.ReadGroups(strings.NewReader("tract,zone\nT9,Z\nT1,C\nT2,B\nT1,A\nT1,A\n"), "zone", "tract"))
	wantEqual(t, "zones in tracts", got, zonesInTracts())
	wantEqual(t, "the table that was given", calltest.JSON(zones), given)
	regions := must(got.ReadGroups(strings.NewReader("tract,region\nT2,South\nT1,North\n"), "tract", "region"))
	wantEqual(t, "tracts in regions", regions.Axes[0].Groups[1], Grouping{"region", []string{"North", "South", "North"}})

	for words, c := range map[string][3]string{
		`zone "A" is in both ward "1" and "2"`:                         {"zone,ward\nA,1\nB,1\nC,2\nA,2\n", "zone", "ward"},
		`"C" only in the table, and "c" only in the crosswalk`:         {"zone,ward\nA,1\nB,1\nc,2\n", "zone", "ward"},
		`zone "B" is in tract "T2" in the table, but in "T1" in the c`: {"zone,tract\nA,T1\nB,T1\nC,T1\n", "zone", "tract"},
		`the name "sex" belongs to the axis "sex" in the table, but`:   {"zone,sex\nA,1\nB,1\nC,2\n", "zone", "sex"},
		`axis names "ward", but the axes and groupings are`:            {"ward,town\n1,x\n", "ward", "town"},
	} {
		_, err := got.ReadGroups(strings.NewReader(c[0]), c[1], c[2])
		wantError(t, err, lp.ErrInvalid, words)
	}
}

func TestGroupingsAreWrittenAndReadBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		table, l := &Table{Axes: drawGroupedAxes(t, 40)}, Layout{Count: "n", Groups: map[string][]string{}}
		for range sizeOf(table.Axes) {
			table.Cells = append(table.Cells, big.NewInt(between(t, 0, 9)))
		}
		for _, a := range table.Axes {
			l.Axes = append(l.Axes, a.Name)
			for _, g := range a.Groups {
				l.Groups[a.Name] = append(l.Groups[a.Name], g.Name)
			}
		}
		var file bytes.Buffer
		if err := table.WriteCSV(&file, "n"); strings.Contains(fmt.Sprint(err), "would not read back") {
			t.Skip("by chance, a level is the sum of others")
		} else if err != nil {
			t.Fatal(err)
		}
		wantEqual(t, "the table", must(l.ReadCSV(bytes.NewReader(file.Bytes()))), table)

		l.Sparse = "cell"
		sparse := must(l.ReadCSV(bytes.NewReader(file.Bytes())))
		wantEqual(t, "the sums of the sparse table", must(sparse.SumBy(l.Axes...)).Cells, table.Cells)
		if len(sparse.Axes[0].Groups) > 1 {
			wantEqual(t, "its records", must(sparse.Records("n")), must(table.Records("n")))
		}
	})
}

func TestCombinationsAreToldApart(t *testing.T) {
	got := must(Layout{Count: "n", Sparse: "cell"}.ReadCSV(strings.NewReader("x,y,n\na/b,c,1\na,b/c,2\na,b,3\na,b/c,4\n")))
	wantEqual(t, "the levels", got.Axes[0].Levels, []string{`"a/b"/c`, `a/"b/c"`, "a/b"})
	wantEqual(t, "the table", got.String(), "x    y\na/b  c    1\na    b/c  6\n     b    3")
}

// A dense table of these twelve columns would have 10^12 cells.
func TestASparseTableTakesMemoryForItsRows(t *testing.T) {
	const rows, columns, mostBytesARow = 300, 12, 1 << 16
	l, records := Layout{Sparse: "cell"}, make([][]string, 1+rows)
	for c := range columns {
		l.Axes = append(l.Axes, string(rune('a'+c)))
		for row := range rows {
			records[1+row] = append(records[1+row], fmt.Sprint(uint64((row+1)*(c+3)*(row+c))*0x9e3779b97f4a7c15>>40%10))
		}
	}
	records[0] = l.Axes
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	table := must(l.FromRecords(records))
	s := must(Round(t.Context(), table, big.NewInt(3), [][]string{l.Axes[:11], {"a"}, {"l"}, {}}))
	runtime.ReadMemStats(&after)
	wantEqual(t, "the total", must(s.Table.SumBy()).Cells, lp.Ints(rows))
	if bytes := after.TotalAlloc - before.TotalAlloc; bytes > rows*mostBytesARow {
		t.Errorf("%d rows took %d bytes", rows, bytes)
	}
	_, err := table.SumBy(l.Axes...)
	wantError(t, err, lp.ErrLimit, "cells")
}

func TestStoredJSONWithGroupingsAndWeights(t *testing.T) {
	var p, lenient Problem
	if err := calltest.Stored("testdata/households.json", &p); err != nil {
		t.Fatal(err)
	}
	if err := lp.ReadJSON(strings.NewReader(calltest.JSON(p)), &lenient); err != nil {
		t.Fatal(err)
	}
	wantEqual(t, "what ReadJSON reads", calltest.JSON(lenient), calltest.JSON(p))
	wantEqual(t, "the households", must(must(Solve(t.Context(), p)).Table.SumBy("kind")).Cells, lp.Ints(2, 3))
}
