package compare

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/unimod/unimod/lp"
	"github.com/unimod/unimod/table"
)

func TestWriters(t *testing.T) {
	q := tableProgram(table.Problem{
		Total: lp.Matrix([][]int64{{10, 20}}),
		Types: []table.Type{{
			Count: big.NewInt(10), RowSums: lp.Ints(3), ColSums: lp.Ints(1, 2),
			Min:  lp.Matrix([][]int64{{1, -1}}),
			Max:  [][]*big.Int{{nil, big.NewInt(4)}},
			Cost: lp.Matrix([][]int64{{0, -7}}),
		}},
	})
	for _, c := range []struct {
		got  []byte
		want string
	}{
		{formatLP(q), `Minimize cost: +0 x0 -7 x1
			Subject To r0: +1 x0 +1 x1 = 30 r1: +1 x0 = 10 r2: +1 x1 = 20 r3: +1 x0 = 10 r4: +1 x1 = 20
			Bounds x0 >= 10 x1 <= 40
			General x0 x1 End`},
		{formatSMT(q), `(declare-const x0 Int) (assert (>= x0 10))
			(declare-const x1 Int) (assert (>= x1 0)) (assert (<= x1 40))
			(assert (= (+ (* 1 x0) (* 1 x1)) 30)) (assert (= (+ (* 1 x0)) 10)) (assert (= (+ (* 1 x1)) 20))
			(assert (= (+ (* 1 x0)) 10)) (assert (= (+ (* 1 x1)) 20))
			(minimize (+ (* (- 7) x1))) (check-sat) (get-value ( x0 x1))`},
	} {
		if diff := cmp.Diff(strings.Fields(c.want), strings.Fields(string(c.got))); diff != "" {
			t.Error(diff)
		}
	}
}

// saved returns CBC's binary file for one row and the given columns.
func saved(x ...float64) []byte {
	b := binary.NativeEndian.AppendUint32(nil, 1)
	b = binary.NativeEndian.AppendUint32(b, uint32(len(x)))
	for _, v := range append([]float64{-1, -2, -3}, x...) {
		b = binary.NativeEndian.AppendUint64(b, math.Float64bits(v))
	}
	return append(b, make([]byte, 8*len(x))...)
}

func TestParsers(t *testing.T) {
	show := func(x []*big.Int, err error) string {
		if err != nil {
			return "error"
		} else if x == nil {
			return "infeasible"
		}
		return fmt.Sprint(x)
	}
	const columns = "Model status\nOptimal\n\n# Primal solution values\nFeasible\nObjective 0\n# Columns 2\n"
	const optimal = "Optimal - objective value 0.00000000\n"
	const solved = "solution status: optimal solution found\nobjective value:   3\n"
	for i, c := range []struct{ got, want string }{
		{show(parseCBC(optimal, saved(2.9999999, -1e-9, 123456789012345, 1<<70))), "[3 0 123456789012345 1180591620717411303424]"},
		{show(parseCBC("Infeasible - objective value 0.00000000\n", saved(0))), "infeasible"},
		{show(parseCBC("Integer infeasible - objective value 0.00000000\n", saved(1.5))), "infeasible"},
		{show(parseCBC("Stopped on difficulties - objective value 1\n", saved(1))), "error"},
		{show(parseCBC(optimal, saved(math.NaN()))), "error"},
		{show(parseCBC(optimal, saved(1, 2)[:40])), "error"},
		{show(parseCBC(optimal, nil)), "error"},

		{show(parseZ3("sat\n((x0 (- 4))\n (x1\n  100000000000000000000001))\n")), "[-4 100000000000000000000001]"},
		{show(parseZ3("unsat\n(error \"line 9 column 20: model is not available\")\n")), "infeasible"},
		{show(parseZ3("unknown\n((x0 1))\n")), "error"},
		{show(parseZ3("")), "error"},

		{show(parseHiGHS(columns + "x0 2.9999999\nx1 1e+18\n# Rows 1\nr0 5\n")), "[3 1000000000000000000]"},
		{show(parseHiGHS(columns + "x1 1\nx0 2\n")), "error"},
		{show(parseHiGHS("Model status\nInfeasible\n\n")), "infeasible"},
		{show(parseHiGHS("Model status\nUnknown\n\n")), "error"},

		{show(parseSCIP(solved+"x2   2.9999999 \t(obj:1)\nx0   1e+18 \t(obj:0)\n", 3)), "[1000000000000000000 0 3]"},
		{show(parseSCIP(solved+"x3   1 \t(obj:1)\n", 3)), "error"},
		{show(parseSCIP("solution status: infeasible\nno solution available\n", 3)), "infeasible"},
		{show(parseSCIP("solution status: unknown\nno solution available\n", 3)), "error"},
	} {
		if c.got != c.want {
			t.Errorf("sample %d: got %s, want %s", i, c.got, c.want)
		}
	}
}
