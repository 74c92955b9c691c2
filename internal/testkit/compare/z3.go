package compare

import (
	"fmt"
	"math/big"
	"regexp"
	"strings"
	"time"

	"github.com/unimod/unimod/internal/num"
)

func driveZ3(q *program, dir string, limit time.Duration) ([]*big.Int, time.Duration, error) {
	if err := put(dir, "in.smt2", formatSMT(q)); err != nil {
		return nil, 0, err
	}
	out, elapsed, err := run(dir, limit, "z3", "in.smt2")
	if err != nil && !strings.HasPrefix(out, "unsat") { // after which the request for values fails
		return nil, 0, err
	}
	x, err := parseZ3(out)
	return x, elapsed, err
}

// formatSMT writes q in SMT-LIB. Without costs there is no objective, so Z3 may use
// its plain solver.
func formatSMT(q *program) []byte {
	var b, objective []byte
	for j, c := range q.columns {
		b = fmt.Appendf(b, "(declare-const x%d Int)\n(assert (>= x%[1]d %v))\n", j, c.min)
		if !c.max.IsInf() {
			b = fmt.Appendf(b, "(assert (<= x%d %s))\n", j, numeral(c.max))
		}
		if !c.cost.IsZero() {
			objective = fmt.Appendf(objective, " (* %s x%d)", numeral(c.cost), j)
		}
	}
	for _, r := range q.rows {
		b = fmt.Appendf(b, "(assert (%s (+", r.relation)
		for _, e := range r.terms {
			b = fmt.Appendf(b, " (* %s x%d)", numeral(num.Of(e.Value)), e.At)
		}
		b = fmt.Appendf(b, ") %s))\n", numeral(r.rhs))
	}
	if objective != nil {
		b = fmt.Appendf(b, "(minimize (+%s))\n", objective)
	}
	b = append(b, "(check-sat)\n(get-value ("...)
	for j := range q.columns {
		b = fmt.Appendf(b, " x%d", j)
	}
	return append(b, "))\n"...)
}

// numeral writes v for SMT-LIB, which has no negative literals.
func numeral(v num.Int) string {
	if digits, negative := strings.CutPrefix(v.String(), "-"); negative {
		return "(- " + digits + ")"
	}
	return v.String()
}

var z3Value = regexp.MustCompile(`\(x\d+\s+(?:\((-)\s+)?(\d+)\)`)

// parseZ3 returns the values that follow sat, which come in the order of the request.
func parseZ3(out string) ([]*big.Int, error) {
	switch verdict, values, _ := strings.Cut(out, "\n"); strings.TrimSpace(verdict) {
	case "unsat":
		return nil, nil
	case "sat":
		x := []*big.Int{}
		for _, match := range z3Value.FindAllStringSubmatch(values, -1) {
			v, _ := new(big.Int).SetString(match[1]+match[2], 10)
			x = append(x, v)
		}
		return x, nil
	}
	return nil, noVerdict(out)
}
