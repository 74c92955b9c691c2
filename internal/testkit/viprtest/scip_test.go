package viprtest_test

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"maps"
	"math/big"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/unimod/unimod/flow"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/testkit/calltest"
	"github.com/unimod/unimod/internal/testkit/instance"
	"github.com/unimod/unimod/internal/testkit/viprtest"
	"github.com/unimod/unimod/lp"
	"github.com/unimod/unimod/nfold"
	"github.com/unimod/unimod/table"
)

var limit = flag.Duration("limit", 20*time.Second, "the time that SCIP has for a case")

type solve func(context.Context, nfold.Option) error

func ofTable(p table.Problem) solve {
	return func(ctx context.Context, o nfold.Option) error {
		_, err := table.Solve(ctx, p, o)
		return err
	}
}

// ofFlow reads a table as a flow whose suppliers have twice what is needed.
func ofFlow(p table.Problem) solve {
	f := flow.Problem{Supply: p.Total, Surplus: true}
	for _, v := range slices.Concat(f.Supply...) {
		v.Lsh(v, 1)
	}
	for _, t := range p.Types {
		f.Consumers = append(f.Consumers, flow.Consumer{Demand: t.ColSums, Capacity: t.RowSums, Cost: t.Cost})
	}
	return func(ctx context.Context, o nfold.Option) error {
		_, err := flow.Solve(ctx, f, o)
		return err
	}
}

// BenchmarkBesideSCIP prints the table of docs/certificates.md.
func BenchmarkBesideSCIP(b *testing.B) {
	if _, err := exec.LookPath("scip"); err != nil {
		b.Skip(err)
	}
	r := rand.New(rand.NewPCG(1, 1))
	shape := func(rows, cols, types int) instance.Shape {
		return instance.Shape{Rows: rows, Cols: cols, Types: types}
	}
	priced := func(s instance.Shape) table.Problem {
		return instance.WithCosts(r, instance.Planted(r, s, num.Of(20), 1), num.Of(50))
	}
	fmt.Println("\n| Case | Verdict | Solve | With proof | Size | Exact SCIP | Size | SCIP with presolve |\n|---|---|--:|--:|--:|--:|--:|--:|")
	for _, c := range []struct {
		name  string
		solve solve
	}{
		{"Vlach's table, 3×4×6", ofTable(instance.Parity(r, 2, 1, num.One))},
		{"Parity hole, 3×4×120", ofTable(instance.Parity(r, 2, 20, num.Of(1_000_001)))},
		{"Parity hole, 3×8×2,400, sums of 10^30", ofTable(instance.Parity(r, 4, 200, instance.Power(30).Add(num.One)))},
		{"Capped hole, 5×5 layers", ofTable(instance.Capped(r, 5, 3, instance.Power(6), false))},
		{"One unit too many, 4×5×5,000", ofTable(instance.Boundary(r, shape(4, 5, 5000), num.Of(20), true))},
		{"One unit too many, 20×20×20", ofTable(instance.Boundary(r, shape(20, 20, 20), num.Of(20), true))},
		{"Costs, 4×4×3,000", ofTable(priced(shape(4, 4, 3000)))},
		{"Costs, 7×7×7", ofTable(priced(shape(7, 7, 7)))},
		{"Costs, 10×10×10", ofTable(priced(shape(10, 10, 10)))},
		{"Costs, 4×5, 20 types of 10^100 layers", ofTable(instance.WithCosts(r, instance.Huge(r, shape(4, 5, 20), num.Of(20), instance.Power(100)), num.Of(50)))},
		{"Flow, 10×5×1,000", ofFlow(priced(shape(10, 5, 1000)))},
	} {
		path := filepath.Join(b.TempDir(), "own.vipr")
		run := func(o nfold.Option) {
			if err := c.solve(b.Context(), o); err != nil && !errors.Is(err, lp.ErrInfeasible) {
				b.Fatal(err)
			}
		}
		plain, proving := calltest.Fastest(func() { run(nil) }), calltest.Fastest(func() {
			file, err := os.Create(path)
			if err != nil {
				b.Fatal(err)
			}
			defer file.Close()
			run(nfold.WithProof(file))
		})
		text, err := os.ReadFile(path)
		proved, flaw := viprtest.Check(string(text))
		if err := cmp.Or(err, flaw); err != nil {
			b.Fatal(err)
		}
		verdict := "infeasible"
		if !proved.Infeasible {
			verdict = "least cost"
		}
		peer, size := runSCIP(b, proved, "off")
		presolved, _ := runSCIP(b, proved, "default")
		cells := []string{c.name, verdict, seconds(plain), seconds(proving), bytes(int64(len(text))), peer, size, presolved}
		fmt.Println("|", strings.Join(cells, " | "), "|")
	}
}

// runSCIP has SCIP certify the program of c, with some emphasis on presolving. It returns the time, or what went wrong.
func runSCIP(b *testing.B, c *viprtest.Certificate, presolving string) (outcome, size string) {
	dir := b.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "in.lp"), []byte(lpFile(c)), 0o666); err != nil {
		b.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(b.Context(), *limit)
	defer cancel()
	cmd := exec.CommandContext(ctx, "scip", "-c", "set exact enable TRUE", "-c", "set presolving emphasis "+presolving,
		"-c", "set certificate filename out.vipr", "-c", "read in.lp", "-c", "optimize", "-c", "quit")
	cmd.Dir = dir
	start := time.Now()
	out, err := cmd.Output()
	elapsed := time.Since(start).Seconds()
	cost := regexp.MustCompile(`Exact Primal Bound *: *(\S+)`).FindSubmatch(out)
	infeasible, optimal := strings.Contains(string(out), "solved [infeasible]"), strings.Contains(string(out), "solved [optimal") && cost != nil
	file, missing := os.Stat(filepath.Join(dir, "out.vipr"))
	switch {
	case ctx.Err() != nil:
		return "timeout", ""
	case err != nil || !infeasible && !optimal:
		return "failed", ""
	case infeasible != c.Infeasible || optimal && string(cost[1]) != c.Upper.RatString():
		return "wrong", ""
	case missing != nil:
		return seconds(elapsed), "none"
	}
	return seconds(elapsed), bytes(file.Size())
}

// lpFile returns the program of c in the LP format. Its numbers must be integers, and its variables have lower bounds.
func lpFile(c *viprtest.Certificate) string {
	var rows, bounds, all strings.Builder
	sum := func(f viprtest.Form) string {
		var s strings.Builder
		for _, j := range slices.Sorted(maps.Keys(f)) {
			fmt.Fprintf(&s, " %+d x%d\n", f[j].Num(), j)
		}
		return cmp.Or(s.String(), " 0 x0\n")
	}
	for _, name := range slices.Sorted(maps.Keys(c.Stated)) {
		row := c.Stated[name]
		relation := [...]string{"<=", "=", ">="}[row.Sense+1]
		if j := slices.Collect(maps.Keys(row.Form)); len(j) == 1 && strings.HasPrefix(name, c.Variables[j[0]]) && row.Form[j[0]].Cmp(big.NewRat(1, 1)) == 0 {
			fmt.Fprintf(&bounds, " x%d %s %s\n", j[0], relation, row.RHS.RatString())
		} else {
			fmt.Fprintf(&rows, " r%d:%s %s %s\n", rows.Len(), sum(row.Form), relation, row.RHS.RatString())
		}
	}
	for j := range c.Variables {
		fmt.Fprintf(&all, " x%d\n", j)
	}
	return fmt.Sprintf("Minimize\n cost:%sSubject To\n%sBounds\n%sGenerals\n%sEnd\n", sum(c.Objective), &rows, &bounds, &all)
}

func seconds(s float64) string { return scaled(s*1000, "ms", "s") }
func bytes(n int64) string     { return scaled(float64(n)/1000, "kB", "MB") }

// scaled returns v to two digits, in its unit or in a thousand of those.
func scaled(v float64, unit, thousand string) string {
	fmt.Sscan(fmt.Sprintf("%.2g", v), &v)
	if v >= 1000 {
		v, unit = v/1000, thousand
	}
	return fmt.Sprintf("%g %s", v, unit)
}
