package multiway

import (
	"encoding/csv"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/unimod/unimod/internal/testkit/calltest"
	"github.com/unimod/unimod/lp"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func read(file, count string, axes ...string) *Table {
	return must(ReadCSV(strings.NewReader(file), count, axes...))
}

// leniently reads a file as a caller might, who then has records.
func leniently(file string) [][]string {
	r := csv.NewReader(strings.NewReader(file))
	r.FieldsPerRecord, r.LazyQuotes = -1, true
	return must(r.ReadAll())
}

func wantError(t *testing.T, err, kind error, words string) {
	t.Helper()
	if !errors.Is(err, kind) || !strings.HasPrefix(err.Error(), "multiway: ") || !strings.Contains(err.Error(), words) {
		t.Errorf("got the error %v, want %q with %q", err, kind, words)
	}
}

func wantEqual[T any](t interface{ Errorf(string, ...any) }, what string, got, want T) {
	if diff := cmp.Diff(calltest.JSON(want), calltest.JSON(got)); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func TestMessyRecordsGiveTheCleanTable(t *testing.T) {
	want := &Table{[]Axis{{Name: "zone", Levels: []string{"Zürich", "NA"}}, {Name: "sex", Levels: []string{"f", "m"}}}, lp.Ints(100000, 3, 0, 7)}
	const rows = "Zürich,f,100000\nZürich,m,3\nNA,m,7\n"
	for name, file := range map[string]string{
		"clean":            "zone,sex,n\n" + rows,
		"mark":             "\uFEFFzone,sex,n\n" + rows,
		"mark and quotes":  "\uFEFF\"zone\",\"sex\",\"n\"\n" + rows,
		"spaces":           " zone ,\tsex, n\nZürich\u00a0, f ,100000\n Zürich,m, 3 \nNA,m\u200b,7",
		"blank rows":       "\n,,\nzone,sex,n\n , ,\n\n" + rows + ",,\n",
		"title":            "People, by zone\nsource: n,,\n\nzone,sex,n\n" + rows,
		"spellings":        "zone,sex,n\nZürich,f,1e+05\nZürich,m,3.0\nNA,m,+7\n",
		"count first":      "n,zone,sex\n100000,Zürich,f\n3,Zürich,m\n7,NA,m\n",
		"Windows":          strings.ReplaceAll("zone,sex,n\n"+rows, "\n", "\r\n"),
		"empty columns":    ",zone,sex,n,,\n,Zürich,f,100000,,\n,Zürich,m,3,,\n,NA,m,7,,\n",
		"row numbers":      "\"\",zone,sex,n\n1,Zürich,f,100000\n2,Zürich,m,3\n3,NA,m,7\n",
		"two files in one": "zone,sex,n\nZürich,f,99999\nZürich,m,3\n\uFEFFzone,sex,n\nNA,m,7\nZürich,f,1\n",
	} {
		wantEqual(t, name, read(file, "n"), want)
		records := leniently(file)
		wantEqual(t, name+", from records", must(FromRecords(records, "n")), want)
		wantEqual(t, name+", the records", records, leniently(file))
	}
	wantEqual(t, "Mac", read(strings.ReplaceAll("zone,sex,n\n"+rows, "\n", "\r"), "n"), want)
}

func TestNamedColumns(t *testing.T) {
	const file = "Survey\nid,sex,car,weight,note\n1,f,no,2\n2,m,yes,3,late\n3,f,no,4\n"
	axes := []Axis{{Name: "car", Levels: []string{"no", "yes"}}, {Name: "sex", Levels: []string{"f", "m"}}}
	wantEqual(t, "persons", read(file, "", "car", "sex"), &Table{axes, lp.Ints(2, 0, 0, 1)})
	wantEqual(t, "weights", read(file, "weight", "car", "sex"), &Table{axes, lp.Ints(6, 0, 0, 3)})
	wantEqual(t, "a level All", read("a,n\nSome,1\nAll,2\n", "n").Cells, lp.Ints(1, 2))
}

func TestAmbiguousRecordsAreErrors(t *testing.T) {
	for file, words := range map[string]string{
		"a,n\n\nx,1\ny,NA\n":           `row 4: in column "n", "NA" is not a number`,
		"a,n\nx,1.5\n":                 `row 2: in column "n", "1.5" is not an integer`,
		"a,n\nx,6/2\n":                 `row 2: in column "n", "6/2" may be a fraction or a date`,
		"a,n\nx,12.000\n":              `row 2: in column "n", the point in "12.000" may mark`,
		"a,n\nx,1,234\n":               "row 2: there are 3 fields, but the header has 2",
		"a,n\nx,\n":                    `row 2: column "n" is empty`,
		"a,n\nx,1\n,2\n":               `row 3: column "a" is empty`,
		"a,n\nx,1\ny,2\nTotal,3\n":     `row 4: in column "a", "Total" is the sum of the other levels`,
		"Title\na;n\nx;1,5\n":          "row 2: the separator seems to be ';'",
		"\"a\";\"n\"\n\"x\";1\n":       "row 1: the separator seems to be ';'",
		"a\tn\nx\t1\n":                 `row 1: the separator seems to be '\t'`,
		"a,n\nx;1\n":                   "row 2: the separator seems to be ';'",
		"a,n\nx,1\nZ\xfcrich,1\n":      `row 3: the encoding of "Z\xfcrich" is not UTF-8`,
		"\xff\xfea\x00,\x00n\x00":      "row 1: the encoding is UTF-16",
		"a\x00,\x00n\x00":              "row 1: there is a zero byte",
		"PK\x03\x04\x14\x00":           "row 1: the file is a workbook",
		"a,n\nx,1\n\"y;z,2\",\"3\nw,4": `row 3: extraneous or missing "`,
		"Title\na,N\nx,1\n":            `row 2: no column is named "n": the row has "a" and "N"`,
		"a,a,n\nx,y,1\n":               `row 1: two columns are named "a"`,
		",a,n\nx,y,1\n":                "row 1: column 1 has no name",
		"a,n\n":                        "row 1: there are no rows below the header",
		"\n \n":                        "there are no records",
	} {
		_, err := ReadCSV(strings.NewReader(file), "n")
		wantError(t, err, lp.ErrInvalid, words)
	}
	_, err := FromRecords(leniently("a\nx\n"), "")
	wantError(t, err, lp.ErrInvalid, "must be named")
	_, err = FromRecords(leniently("a\n1\n"), "a", "a")
	wantError(t, err, lp.ErrInvalid, "asked for twice")
	_, err = ReadCSV(strings.NewReader("a,n\nx,1e999999\n"), "n")
	wantError(t, err, lp.ErrLimit, "row 2")
	_, err = ReadCSV(iotest.ErrReader(iotest.ErrTimeout), "n")
	wantError(t, err, iotest.ErrTimeout, "")
	_, err = ReadCSV(nil, "n")
	wantError(t, err, lp.ErrInvalid, "nil")
}

func TestRecordsWithTooManyCells(t *testing.T) {
	records := [][]string{{"a", "b", "c", "d", "n"}}
	for i := range 1000 {
		records = append(records, slices.Repeat([]string{fmt.Sprint(i)}, 5))
	}
	_, err := FromRecords(records, "n")
	wantError(t, err, lp.ErrLimit, "1e+12 cells")
}

func TestAnyFileGivesATableOrAnError(t *testing.T) {
	pieces := []string{"a", "n", "1", ",", ",", "\n", "\n", "\r", `"`, " ", ";", "\uFEFF", "\xff", "total", "a,n\n", "x,2\n"}
	rapid.Check(t, func(t *rapid.T) {
		file := strings.Join(rapid.SliceOfN(rapid.SampledFrom(pieces), 0, 12).Draw(t, "file"), "")
		table, err := ReadCSV(strings.NewReader(file), "n")
		if err == nil && len(table.Cells) != sizeOf(table.Axes) || err != nil && !errors.Is(err, lp.ErrInvalid) {
			t.Fatalf("got %v and the error %v", table, err)
		}
	})
}

func drawTable(t *rapid.T, least int64) *Table {
	table := &Table{Axes: drawAxes(t, 36)}
	for range sizeOf(table.Axes) {
		table.Cells = append(table.Cells, big.NewInt(between(t, least, 4)))
	}
	return table
}

func TestRecordsReadBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		table := drawTable(t, -2)
		table.Axes[0].Levels[0] = "a \"level\",\nof two lines"
		table.Cells[0].Lsh(table.Cells[0], 100)
		var file strings.Builder
		if err := csv.NewWriter(&file).WriteAll(must(table.Records("n"))); err != nil {
			t.Fatal(err)
		}
		wantEqual(t, "with counts", read(file.String(), "n"), table)

		table = drawTable(t, 1)
		wantEqual(t, "a row a person", must(FromRecords(must(table.Records("")), "", namesOf(table.Axes)...)), table)
	})
}
