package compare

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"
)

const page = "benchmarks.md"

var (
	limit = flag.Duration("limit", 10*time.Second, "the time that a solver has for a case")
	seed  = flag.Uint64("seed", 1, "the seed from which the cases are generated")
	write = flag.Bool("write", false, "update the tables in benchmarks.md, and layers.svg")
	docs  = flag.String("docs", "../../../docs", "the directory of those files, absolute or relative to this package")
)

// BenchmarkCompare runs every solver on the kinds of problem that the library is made for, and
// prints the table. It fails if the library gives a wrong answer or an error.
func BenchmarkCompare(b *testing.B) {
	const table = "comparison"
	c := begin(b, table)
	for _, r := range recipes {
		c.named = append(c.named, runCase(b, c, r, nil)...)
	}
	for _, layers := range lengths {
		c.series = append(c.series, runCase(b, c, series(layers), c.series)...)
	}
	fmt.Printf("\n%s\n", c.markdown())
	if *write {
		save(b, c, len(recipes)+len(lengths), map[string]string{page: pageWith(b, table, c.markdown()), "layers.svg": c.svg()})
	}
}

// BenchmarkFamilies does the same for the textbook models.
func BenchmarkFamilies(b *testing.B) {
	const table = "families"
	c := begin(b, table)
	c.solvers = slices.DeleteFunc(c.solvers, func(s solver) bool { return s.onlyLong })
	c.missing = slices.DeleteFunc(c.missing, func(name string) bool { return name == "Z3" })
	for _, f := range families {
		c.named = slices.Concat(c.named, runCase(b, c, f.at(f.small), nil), runCase(b, c, f.at(f.large), nil))
	}
	results := c.markdown() + "\n" + c.summary()
	fmt.Printf("\n%s\n", results)
	if *write {
		save(b, c, 2*len(families), map[string]string{page: pageWith(b, table, results)})
	}
}

// begin checks the flags, and returns a comparison without results.
func begin(b *testing.B, table string) *comparison {
	if *limit <= 0 {
		b.Fatalf("-limit is %v, and must be positive", *limit)
	}
	if *write {
		pageWith(b, table, "") // a missing marker shows before the long run
	}
	return newComparison(*seed, *limit)
}

// save writes files into the docs, unless fewer than all cases were run.
func save(b *testing.B, c *comparison, cases int, files map[string]string) {
	if len(c.named)+len(c.series) < cases {
		b.Fatal("-write needs every case")
	}
	for name, content := range files {
		if err := os.WriteFile(filepath.Join(*docs, name), []byte(content), 0o666); err != nil {
			b.Fatal(err)
		}
	}
}

// runCase returns the record of a case, or none if -bench does not select it.
func runCase(b *testing.B, c *comparison, r recipe, easier []record) (rows []record) {
	b.Run(r.name, func(b *testing.B) {
		for b.Loop() {
			rows = []record{c.measure(r, easier)}
		}
		b.ReportMetric(0, "ns/op")
		for i, result := range rows[0].results {
			switch name := c.solvers[i].name; {
			case result.outcome == right:
				b.ReportMetric(result.elapsed.Seconds(), "s-"+name)
			case result.outcome == notRun:
			case result.why == nil:
				b.Logf("%s: %v", name, result)
			case name == library.name:
				b.Errorf("%s: %v: %v", name, result, result.why)
			default:
				b.Logf("%s: %v: %v", name, result, result.why)
			}
		}
	})
	return rows
}

// pageWith returns the page with the given results in place of the named table.
func pageWith(b *testing.B, table, results string) string {
	path := filepath.Join(*docs, page)
	old, err := os.ReadFile(path)
	if err != nil {
		b.Fatal(err)
	}
	updated, err := splice(string(old), table, results)
	if err != nil {
		b.Fatalf("%s: %v", path, err)
	}
	return updated
}
