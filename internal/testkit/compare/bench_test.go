package compare

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"
)

var (
	limit = flag.Duration("limit", 10*time.Second, "the time that a solver has for a case")
	seed  = flag.Uint64("seed", 1, "the seed from which the cases are generated")
	write = flag.Bool("write", false, "update the table in benchmarks.md, and layers.svg")
	docs  = flag.String("docs", "../../../docs", "the directory of those files, absolute or relative to this package")
)

// BenchmarkCompare runs every solver on every case, and prints the table. It fails
// if the library gives a wrong answer or an error.
func BenchmarkCompare(b *testing.B) {
	if *limit <= 0 {
		b.Fatalf("-limit is %v, and must be positive", *limit)
	}
	if *write {
		pageWith(b, "") // a missing marker shows before the long run
	}
	c := newComparison(*seed, *limit)
	for _, r := range recipes {
		c.named = append(c.named, runCase(b, c, r, nil)...)
	}
	for _, layers := range lengths {
		c.series = append(c.series, runCase(b, c, series(layers), c.series)...)
	}
	fmt.Printf("\n%s\n", c.markdown())

	if !*write {
		return
	}
	if len(c.named) < len(recipes) || len(c.series) < len(lengths) {
		b.Fatal("-write needs every case")
	}
	for name, content := range map[string]string{"benchmarks.md": pageWith(b, c.markdown()), "layers.svg": c.svg()} {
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

// pageWith returns benchmarks.md with the given results in it.
func pageWith(b *testing.B, results string) string {
	path := filepath.Join(*docs, "benchmarks.md")
	old, err := os.ReadFile(path)
	if err != nil {
		b.Fatal(err)
	}
	page, err := splice(string(old), results)
	if err != nil {
		b.Fatalf("%s: %v", path, err)
	}
	return page
}
