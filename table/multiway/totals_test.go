package multiway

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/unimod/unimod/lp"
)

func TestTotalsAreLeftOut(t *testing.T) {
	const north, south = "North,f,412\nNorth,m,397\n", "South,f,1251\nSouth,m,1183\n"
	want := read("zone,sex,n\n"+north+south, "n")
	for name, rows := range map[string]string{
		"with a colon":     north + south + "Total:,,3243\n",
		"without labels":   north + south + "\n,,3243\n",
		"first":            "All zones,All,3243\n" + north + south,
		"a letter":         "North,T,809\n" + north + "South,T,2434\n" + south,
		"subtotals":        north + "North Total,,809\n" + south + "South Total,,2434\nGrand Total,,3243\n",
		"one word for all": north + "Subtotal,,809\n" + south + "Subtotal,,2434\n",
		"in one zone only": north + "North,Sum,809\n" + south,
		"rounded":          north + "North,Total,810\n" + south + "South,Total,2430\nTotal,Total,3200\n",
		"another language": north + "North,Kokku,809\n" + south + "South,Kokku,2434\nKokku,Kokku,3243\n",
		"pivot":            "North,,809\n" + north + "South,,2434\n" + south,
	} {
		for _, axes := range [][]string{{"zone", "sex"}, {"zone"}, {"sex"}} {
			got, err := ReadCSV(strings.NewReader("zone,sex,n\n"+rows), "n", axes...)
			wantEqual(t, fmt.Sprint(name, axes, err), got, must(want.SumBy(axes...)))
		}
	}
}

func TestTotalsInAColumnThatIsNoAxis(t *testing.T) {
	const file = "code,sex,zone,n,%\n0,Total,A,90,100\n1,Men,A,40,44.4\n2,Women,A,50,55.6\n0,Total,B,19,100\n1,Men,B,9,47.4\n2,Women,B,10,52.6\n"
	wantEqual(t, "by zone", read(file, "n", "zone").Cells, lp.Ints(90, 19))
	_, err := ReadCSV(strings.NewReader("id,sex\n1,f\n2,m\nTotal,2\n"), "", "sex")
	wantError(t, err, lp.ErrInvalid, `row 4: "Total" may be a level or a note`)
}

func TestLevelsThatMayBeTotalsAreRefusedUnlessKept(t *testing.T) {
	for rows, label := range map[string]string{
		"x,40\ny,50\nTotal,120\n":                           "Total", // with others that are not shown
		"x,400\ny,530\nAll,1000\n":                          "All",
		"x,5\nTotal,5\n":                                    "Total",
		"Isles,90817\nArran,50204\nBute,40613\n":            "Isles",
		"Arran,502040\nBute,406135\nIsles,908180\n":         "Isles", // rounded
		"0-14,91207\n15+,410529\n15-64,330118\n65+,80411\n": "15+",
	} {
		_, err := ReadCSV(strings.NewReader("a,n\n"+rows), "n")
		wantError(t, err, lp.ErrInvalid, fmt.Sprintf("%q seems to be the sum of other levels", label))
		kept, err := Layout{Count: "n", Keep: []string{label}}.ReadCSV(strings.NewReader("a,n\n" + rows))
		if err != nil || len(kept.Cells) != strings.Count(rows, "\n") {
			t.Errorf("with %s kept: got %v and the error %v", label, kept, err)
		}
	}
	for file, words := range map[string]string{
		"a,n\nN,1207\nn1,700\nn2,507\nS,2311\ns1,1300\ns2,1011\n":                      "seems to be the sum",
		"a,b,n\nx,f,7\nx,Total,9\ny,f,5\ny,m,6\ny,Total,11\nz,Total,4\n":               `row 3: in column "b"`,
		"a,b,n\nx,Total,7\ny,Total,9\nTotal,f,5\nTotal,m,11\n":                         `"Total" seems to be the sum`,
		"a,b,n\nx,f,4001\nx,m,3002\nx,Σ,7003\ny,f,503\ny,m,601\ny,Σ,1104\nUK,Σ,8107\n": "row 8: the count seems to be the grand total",
	} {
		_, err := ReadCSV(strings.NewReader(file), "n")
		wantError(t, err, lp.ErrInvalid, words)
	}
}

func TestRealLevelsAreKept(t *testing.T) {
	for _, rows := range []string{
		"None,50\nPartial,30\nTotal,35\n", "F,5\nT,5\n", "A,31\nC,20\nG,22\nT,29\n", "Total,9\n", "x,1000\ny,2000\nz,3000\n",
		"x,37\ny,45\nz,82\n", "Spain,40\nItaly,50\nAll other countries,91\n", "Partial loss,3\nTotal loss,20\n",
	} {
		got, err := ReadCSV(strings.NewReader("a,n\n"+rows), "n")
		if err != nil || len(got.Cells) != strings.Count(rows, "\n") {
			t.Errorf("%q: got %v and the error %v", rows, got, err)
		}
	}
	wantEqual(t, "beside a total", read("a,n\nA,31\nC,20\nT,29\nTotal,80\n", "n").Cells, lp.Ints(31, 20, 29))
}

// A publication is a table with some of its sums, each figure rounded on its own.
type publication struct {
	random *rand.Rand
	sides  []int
	cells  []int64
	base   int64
}

func drawPublication(t *rapid.T) *publication {
	p := &publication{random: rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))}
	p.sides, p.base = rapid.SliceOfN(rapid.IntRange(2, 5), 1, 3).Draw(t, "sides"), rapid.SampledFrom([]int64{1, 1, 3, 5, 10}).Draw(t, "base")
	scale := rapid.SampledFrom([]int64{1e5, 1e6, 1e8}).Draw(t, "scale")
	for range sizeOf(axesOf(p.sides...)) {
		p.cells = append(p.cells, scale+p.random.Int64N(5*scale))
	}
	return p
}

// file returns the rows that shown admits, where word is the level that adds up an axis.
func (p *publication) file(word string, shown func(levels []string) bool) string {
	plain, axes := axesOf(p.sides...), axesOf(p.sides...)
	for i := range axes {
		axes[i].Levels = slices.Insert(axes[i].Levels, p.random.IntN(2)*p.sides[i], word)
	}
	file := strings.Join(namesOf(axes), ",") + ",n\n"
	for _, levels := range Labels(axes) {
		var sum int64
		for i, cell := range Labels(plain) {
			if slices.EqualFunc(levels, cell, func(level, own string) bool { return level == word || level == own }) {
				sum += p.cells[i]
			}
		}
		if shown(levels) {
			file += fmt.Sprintf("%s,%d\n", strings.Join(levels, ","), (sum+p.base/2)/p.base*p.base)
		}
	}
	return file
}

func TestTotalsAreNeverCounted(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		p := drawPublication(t)
		word := rapid.SampledFrom([]string{"Total", "SUM:", "", "T", "Both genders", "Kokku"}).Draw(t, "word")
		first := func(levels []string) int { return slices.Index(levels, word) }
		shown := rapid.SampledFrom([]func([]string) bool{
			func([]string) bool { return true },
			func(levels []string) bool { return first(levels) < 0 || first(levels) == len(levels)-1 },
			func(levels []string) bool { // nested subtotals
				return first(levels) < 0 || !slices.ContainsFunc(levels[first(levels):], func(level string) bool { return level != word })
			},
		}).Draw(t, "shown")
		want, err := ReadCSV(strings.NewReader(p.file(word, func(levels []string) bool { return first(levels) < 0 })), "n")
		if err != nil {
			t.Skip("the cells add up by chance")
		}
		file := p.file(word, shown)
		got, err := ReadCSV(strings.NewReader(file), "n")
		if word != "Kokku" || !errors.Is(err, lp.ErrInvalid) { // a word that the reader does not know
			wantEqual(t, fmt.Sprint(file, err), got, want)
		}
	})
}

// Counts match by chance now and then, which may cause a refusal but must never lose a level.
func TestChanceSeldomLooksLikeATotal(t *testing.T) {
	const tables = 2000
	random, refused := rand.New(rand.NewPCG(3, 4)), 0
	for range tables {
		sides := [][]int{{3}, {4}, {8}, {100}, {3, 2}, {3, 3}, {3, 20}, {4, 3, 2}}[random.IntN(8)]
		table, scale := &Table{Axes: axesOf(sides...)}, []float64{2, 20, 500, 5000, 1e6}[random.IntN(5)]
		for range sizeOf(table.Axes) {
			table.Cells = append(table.Cells, lp.Ints(int64(scale*random.ExpFloat64()*random.ExpFloat64()))...)
		}
		got, err := FromRecords(must(table.Records("n")), "n")
		if err != nil {
			refused++
			t.Log(err, table.Cells[:3], sides)
			continue
		}
		wantEqual(t, "the table", got, table)
	}
	if refused > tables/1000 {
		t.Errorf("%d of %d tables were refused", refused, tables)
	}
}
