package multiway

import (
	"encoding/binary"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math/big"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"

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
		"clean":                  "zone,sex,n\n" + rows,
		"mark":                   "\uFEFFzone,sex,n\n" + rows,
		"mark and quotes":        "\uFEFF\"zone\",\"sex\",\"n\"\n" + rows,
		"spaces":                 " zone ,\tsex, n\nZürich\u00a0, f ,100000\n Zürich,m, 3 \nNA,m\u200b,7",
		"blank rows":             "\n,,\nzone,sex,n\n , ,\n\n" + rows + ",,\n",
		"title":                  "People, by zone\nsource: n,,\n\nzone,sex,n\n" + rows,
		"spellings":              "zone,sex,n\nZürich,f,1e+05\nZürich,m,3.0\nNA,m,+7\n",
		"count first":            "n,zone,sex\n100000,Zürich,f\n3,Zürich,m\n7,NA,m\n",
		"Windows":                strings.ReplaceAll("zone,sex,n\n"+rows, "\n", "\r\n"),
		"empty columns":          ",zone,sex,n,,\n,Zürich,f,100000,,\n,Zürich,m,3,,\n,NA,m,7,,\n",
		"row numbers":            "\"\",zone,sex,n\n1,Zürich,f,100000\n2,Zürich,m,3\n3,NA,m,7\n",
		"header's case":          "zone,sex,N\n" + rows,
		"count as title":         "N\nUnit,n\nYear,2021\nzone,sex,n\n" + rows,
		"numbers again":          ",zone,sex,n\n0,Zürich,f,100000\n1,Zürich,m,3\n0,NA,m,7\n",
		"saved twice":            ",Unnamed: 0,X,zone,sex,n\n0,0,1,Zürich,f,100000\n1,1,2,Zürich,m,3\n2,2,3,NA,m,7\n",
		"no field for row names": "zone,sex,n\n1,Zürich,f,100000\n2,Zürich,m,3\n5,NA,m,7\n",
		"empty flags":            "zone,sex,n,flag\n" + rows,
		"notes":                  "zone,sex,n\n" + rows + "Source: Census, 2021\nAll figures are provisional,,\n1) Estimated, see page 12\n",
		"two files in one":       "zone,sex,n\nZürich,f,99999\nZürich,m,3\n\uFEFFzone,sex,n\nNA,m,7\nZürich,f,1\n",
	} {
		wantEqual(t, name, read(file, "n"), want)
		records := leniently(file)
		wantEqual(t, name+", from records", must(FromRecords(records, "n")), want)
		wantEqual(t, name+", the records", records, leniently(file))
	}
	wantEqual(t, "Mac", read(strings.ReplaceAll("zone,sex,n\n"+rows, "\n", "\r"), "n"), want)
}

func TestFilesOfOtherProgramsGiveTheCleanTable(t *testing.T) {
	want := read("town,n\nÅs,1234000\nOld Mill,2021\nLee,35\n", "n")
	const rows = "Ås,1234000\nOld Mill,2021\nLee,35\n"
	files := []string{
		"sep=;\ntown;n\nÅs;1.234.000\nOld Mill;2.021\nLee;35\n",
		"town;n\nÅs;1,234e+06\nOld Mill;2021,000\nLee;35,000\n",
		"town\tn\nÅs\t1\u202f234\u00a0000\nOld Mill\t2 021\nLee\t35\n",
		"town|n\nÅs|1'234'000\nOld Mill|2’021\nLee|35\n",
		"town,n\nÅs,\"12,34,000\"\n\"Old Mill\" , \"2,021\"\nLee,3.5E+01\n",
		"\"town\" \"n\"\n\"a\" \"Ås\" 1234000\n\"b\" \"Old Mill\" 2021\n\"c\" \"Lee\" 35\n",
		"Table 1, n\ntown;n\n" + strings.ReplaceAll(rows, ",", ";"),
		"\"Towns, large and small\ntown,n\n" + rows,
		"\"Towns\n\"town\",\"n\"\n" + rows + "Note: \"large\" is 5\" or more\n",
		"The \"large\" towns\ntown,n\n" + rows + "\n\"Provisional\n",
		"town,n\n" + rows + "Source: Census, 2021\n",
		"town,n\n" + rows + "\nCensus of towns, 2021\n© Town Hall, 2022\n",
		"town,n\n" + rows + ",\nNotes,\nLast updated:,2024\n",
	}
	for _, order := range []binary.AppendByteOrder{binary.LittleEndian, binary.BigEndian} {
		var file []byte
		for _, unit := range utf16.Encode([]rune("\uFEFFtown\tn\r\n" + strings.NewReplacer(",", "\t", "\n", "\r\n").Replace(rows))) {
			file = order.AppendUint16(file, unit)
		}
		files = append(files, string(file))
	}
	for _, file := range files {
		got, err := ReadCSV(strings.NewReader(file), "n")
		wantEqual(t, fmt.Sprintf("%q, with the error %v", file, err), got, want)
	}
	wantEqual(t, "commas in a file of commas", read("a,n\nx,\"1,200\"\ny,35\n", "n").Cells, lp.Ints(1200, 35))
}

func TestWhatOnlyLooksLikeNoDataIsKept(t *testing.T) {
	for file, cells := range map[string][]int64{
		"zone,n\n1,5\n2,6\n3,8\n":                    {5, 6, 8},
		"year,age,n\n2024,0,5\n2024,1,6\n2024,2,8\n": {5, 6, 8},
		"X,Y,n\n1,a,5\n2,a,6\n1,b,8\n2,b,9\n":        {5, 8, 6, 9},
		"dose,sex,n\n0.5,f,5\n0.5,m,6\n1.5,f,8\n":    {5, 6, 8, 0},
		"money,n\nCoins,5\nNotes,1500\n":             {5, 1500},
		"a,n\nSource: river,5\nSource: well,6\n":     {5, 6},
		"a,n\nx,5\n\nOld Mill,6\n":                   {5, 6},
		"a,n\n(1) Yes,5\n(2) No,1999\n":              {5, 1999},
		"gene,n\nAA,10\nAa,21\naa,11\n":              {10, 21, 11},
		"a,n\nx,1E+06\ny,1.2e+07\nz,1.234e+03\n":     {1e6, 12e6, 1234},
		"unit,N\nn,5\nm,6\n":                         {5, 6},
	} {
		got, err := ReadCSV(strings.NewReader(file), "n")
		if err != nil {
			t.Fatalf("%q: %v", file, err)
		}
		wantEqual(t, file, got.Cells, lp.Ints(cells...))
	}
}

func TestAFileThatDoesNotFitIsRefused(t *testing.T) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(48 << 20))
	for _, rows := range []string{"x,1\n", ";;;\n", "x,1e9000\n"} {
		_, err := ReadCSV(strings.NewReader("a,n\n"+strings.Repeat(rows, 1<<20)), "n")
		wantError(t, err, lp.ErrLimit, "memory")
	}
}

func TestNamedColumns(t *testing.T) {
	const file = "Survey\nid,sex,car,weight,note\n1,f,no,2\n2,m,yes,3,late\n3,f,no,4\n"
	axes := []Axis{{Name: "car", Levels: []string{"no", "yes"}}, {Name: "sex", Levels: []string{"f", "m"}}}
	wantEqual(t, "persons", read(file, "", "car", "sex"), &Table{axes, lp.Ints(2, 0, 0, 1)})
	wantEqual(t, "weights", read(file, "weight", "car", "sex"), &Table{axes, lp.Ints(6, 0, 0, 3)})
	wantEqual(t, "another case", read(strings.Replace(file, "sex,car", "SEX,Car", 1), "", "car", "sex"), &Table{axes, lp.Ints(2, 0, 0, 1)})
	wantEqual(t, "notes", read(file+"\nSource: Panel, wave 3, 2021\n", "", "car", "sex"), &Table{axes, lp.Ints(2, 0, 0, 1)})
	wantEqual(t, "one column", read("sex\nf\nm\nf\n\nFigures are provisional.\n", "", "sex").Cells, lp.Ints(2, 1))
	wantEqual(t, "a level All", read("a,n\nSome,1\nAll,2\n", "n").Cells, lp.Ints(1, 2))
}

func TestAmbiguousRecordsAreErrors(t *testing.T) {
	for file, words := range map[string]string{
		"a,n\n\nx,1\ny,NA\n":                      `row 4: in column "n", "NA" is not a number`,
		"a,n\nx,1.5\n":                            `row 2: in column "n", "1.5" is not an integer`,
		"a,n\nx,6/2\n":                            `row 2: in column "n", "6/2" may be a fraction or a date`,
		"a,n\nx,12.000\ny,7\n":                    `row 2: in column "n", "12.000" has a mark for decimals or for thousands`,
		"a;n\nx;1,200\ny;7\n":                     `row 2: in column "n", "1,200" has a mark`,
		"a,n\nx,\"1,200\"\ny,7000\n":              `row 2: in column "n", "1,200" has a mark`,
		"a;n\nx;1,000,000\ny;3,0\n":               `row 3: in column "n", "3,0" marks decimals or thousands otherwise`,
		"a,n\nx,1.23457E+11\n":                    `row 2: in column "n", "1.23457E+11" seems to have been rounded`,
		"a;n\nx;1,23E+05\n":                       "seems to have been rounded",
		"a,n\nx,1.23457e+06\n":                    "seems to have been rounded",
		"a,n\nx,12 34\n":                          "is not a number",
		"a,n\nx,1,200\ny,3,450\n":                 "row 2: there are 3 fields",
		"a,n\n1,1,200\n2,3,450\n":                 "row 2: there are 3 fields",
		"a,n,note\nx,5,\ny,1,200,\n":              "row 3: there are 4 fields, but the header has 3",
		"a,n,note\nx,1,200,\n":                    "row 2: there are 4 fields",
		"a,n,note\nx,5,\ny,1,5,\n":                "row 3: there are 4 fields",
		"a,n\nx,1\n\ny,NA\n":                      `row 4: in column "n", "NA"`,
		"a,b,n\nx,f,1\nx,m":                       `row 3: column "n" is empty`,
		"a,n\nx,1\n\"New York,2\n":                `row 3: extraneous or missing "`,
		"a,n\nx,1\nPopulation census, 2021\n":     `row 3: "Population census" may be a level or a note`,
		"a,n\nx,1\nSource: Table,14\n":            `row 3: "Source: Table" may be a level or a note`,
		"k,a,n\n1,x,5\n2,y,6\n3,z,8\nTotal,,19\n": `row 1: column "k" seems to hold row numbers`,
		"a,n\nx,1\n\nWithout visitors, 15\n":      `row 4: "Without visitors" may be a level or a note`,
		"a,young,old,n\nx,1,2,3\ny,4,5,9\n":       `column "old" seems to hold percentages or other figures, as in a wide table`,
		"a,n\nx,1\nSource: Census\ny,2\n":         `row 3: column "n" is empty`,
		"k,a,n\n1,x,5\n2,y,6\n3,z,8\n":            `row 1: column "k" seems to hold row numbers`,
		"id,a,n\n1,x,5\n2,x,6\n3,z,8\n":           `column "id" seems to hold row numbers`,
		"a,share,n\nx,25,1\ny,75,3\n":             `column "share" seems to hold percentages`,
		"a,p,n\nx,25 %,1\ny,75 %,3\n":             `column "p" seems to hold percentages`,
		"a;p;n\nx;0,25;1\ny;0,75;3\n":             `column "p" seems to hold percentages`,
		"a,n,m\nx,1,40\ny,3,70\n":                 `column "m" seems to hold percentages or other figures`,
		"N\na;2023;2024\nx;1;2\ny;3;4\n":          `row 2: no column is named "n": the row has "a", "2023" and "2024"; the table seems to be wide`,
		"a,n\nx,1,234\n":                          "row 2: there are 3 fields, but the header has 2",
		"a,n\nx,\n":                               `row 2: column "n" is empty`,
		"a,n\nx,1\n,2\n":                          `row 3: column "a" is empty`,
		"Title\na;n\nx;1,5\n":                     `row 3: in column "n", "1,5" is not an integer`,
		"a,n\nx;1\n":                              "row 2: the separator seems to be ';'",
		"a,n\nx,1\nZ\xfcrich,1\n":                 `row 3: the encoding of "Z\xfcrich" is not UTF-8`,
		"\xff\xfea\x00,\x00n":                     "row 1: the encoding is UTF-16",
		"a\x00,\x00n\x00":                         "row 1: there is a zero byte",
		"PK\x03\x04\x14\x00":                      "row 1: the file is a workbook",
		"a,n\nx,1\n\"y;z,2\",\"3\nw,4":            `row 3: extraneous or missing "`,
		"Title\na,m\nx,1\n":                       `row 2: no column is named "n": the row has "a" and "m"`,
		"a,N,N\nx,1,2\n":                          `row 1: two columns are named "n"`,
		"a,a,n\nx,y,1\n":                          `row 1: two columns are named "a"`,
		",a,n\nx,y,1\nz,y,1\n":                    "row 1: column 1 has no name",
		"a,n\n":                                   "row 1: there are no rows below the header",
		"\n \n":                                   "there are no records",
	} {
		_, err := ReadCSV(strings.NewReader(file), "n")
		wantError(t, err, lp.ErrInvalid, words)
	}
	_, err := FromRecords(leniently("a\nx\n"), "")
	wantError(t, err, lp.ErrInvalid, "must be named")
	_, err = FromRecords(leniently("a\n1\n"), "a", "a")
	wantError(t, err, lp.ErrInvalid, "asked for twice")
	_, err = FromRecords(leniently("a;n\nx;1\n"), "n")
	wantError(t, err, lp.ErrInvalid, "row 1: the separator seems to be ';'")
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
	_, err := FromRecords(records, "n", "a", "b", "c", "d")
	wantError(t, err, lp.ErrLimit, "1e+12 cells")
}

func TestAnyFileGivesATableOrAnError(t *testing.T) {
	pieces := []string{"a", "n", "1", ",", ",", "\n", "\n", "\r", `"`, " ", ";", "\uFEFF", "\xff", "total", "a,n\n", "x,2\n", "\t", "Note:", "'", ".", "N", ",3\n"}
	rapid.Check(t, func(t *rapid.T) {
		file := strings.Join(rapid.SliceOfN(rapid.SampledFrom(pieces), 0, 20).Draw(t, "file"), "")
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

func TestWhatIsWrittenReadsBackOrIsRefused(t *testing.T) {
	labels := rapid.SampledFrom([]string{
		"x", "y", "Ås", "=1+1", "'=1+1", "+1", "-", "@a", "'", "'t Zand", "007", "5-9", "1", "2", "0.50", "a,b", "a;b", `"`, "a\nb",
		"", " a", "a\t", "a\r\nb", "a\rb", "\xff", "Total", "All", "Note: x", "n", "N", "id", "Unnamed: 0", "%",
	})
	written := 0
	rapid.Check(t, func(t *rapid.T) {
		table := &Table{}
		for _, name := range rapid.SliceOfNDistinct(labels, 0, 2, rapid.ID).Draw(t, "names") {
			table.Axes = append(table.Axes, Axis{Name: name, Levels: rapid.SliceOfNDistinct(labels, 1, 3, rapid.ID).Draw(t, "levels")})
		}
		for range sizeOf(table.Axes) {
			table.Cells = append(table.Cells, big.NewInt(between(t, 1, 3)))
		}
		count, axes := "n", []string(nil)
		if rapid.Bool().Draw(t, "persons") {
			count, axes = "", namesOf(table.Axes)
		}
		var file strings.Builder
		if err := table.WriteCSV(&file, count); err != nil {
			if !errors.Is(err, lp.ErrInvalid) || file.Len() > 0 {
				t.Fatalf("got the error %v, and the file %q", err, &file)
			}
			return
		}
		written++
		wantEqual(t, file.String(), read(file.String(), count, axes...), table)
		for _, field := range slices.Concat(leniently(strings.TrimPrefix(file.String(), "\uFEFF"))...) {
			if strings.IndexAny(field, "=+-@") == 0 {
				t.Fatalf("%q is a formula", field)
			}
		}
	})
	if written < 20 {
		t.Errorf("only %d tables were written", written)
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, io.ErrShortWrite }

func TestWriteCSV(t *testing.T) {
	of := func(levels ...string) *Table {
		return &Table{[]Axis{{Name: "a", Levels: levels}}, lp.Ints(1, 2, 3)[:len(levels)]}
	}
	var file strings.Builder
	if err := of("Ås", "007", "'t Zand").WriteCSV(&file, "n"); err != nil {
		t.Fatal(err)
	}
	wantEqual(t, "the file", file.String(), "\uFEFFa,n\nÅs,1\n'007,2\n't Zand,3\n")
	for words, table := range map[string]*Table{
		"Cells[0] is nil":                            {axesOf(1), []*big.Int{nil}},
		`a level of the axis "a" is ""`:              of(""),
		`a level of the axis "a" is " a"`:            of("a", " a"),
		`"Total" and "3" would read back as a total`: of("x", "y", "Total"),
		"the table is nil":                           nil,
	} {
		wantError(t, table.WriteCSV(io.Discard, "n"), lp.ErrInvalid, words)
	}
	wantError(t, of("x").WriteCSV(nil, "n"), lp.ErrInvalid, "the writer is nil")
	wantError(t, of("x").WriteCSV(fullDisk{}, "n"), io.ErrShortWrite, "")
}

func TestLabelsThatLookAlikeAreToldApart(t *testing.T) {
	first := read("town,n\nMalmö,5\nOld Mill,2\n", "n")
	for file, words := range map[string]string{
		"town,n\nMalmo\u0308,5\nOld Mill,2\n":       `"Malmo\u0308" and "Malm\u00f6" differ only in accents`,
		"town,n\nMalmö,5\nOld\u00a0Mill,2\n":        `"Old\u00a0Mill" and "Old Mill" differ only in spacing`,
		"town,n\nMalmö,5\nOld Mill,1\nOLD MILL,1\n": `"OLD MILL" and "Old Mill" differ only in case`,
		"to wn,n\nMalmö,5\nOld Mill,2\n":            `"town" and "to wn" differ only in spacing`,
	} {
		_, err := FromMargins(first, read(file, "n"))
		wantError(t, err, lp.ErrInvalid, words)
	}
	if _, err := FromMargins(first, read("town,n\nMalmå,5\nOld Mill,2\n", "n")); err == nil || strings.Contains(err.Error(), "differ only") {
		t.Errorf("another letter is no lookalike, but the error is %v", err)
	}
}
