package compare

import (
	"errors"
	"fmt"
	"math/big"
	"os"
	"path/filepath"
	"strings"
	"time"
)

func driveHiGHS(q *program, dir string, limit time.Duration) ([]*big.Int, time.Duration, error) {
	if err := errors.Join(put(dir, "in.lp", formatLP(q)), put(dir, "options", []byte("mip_rel_gap=0\n"))); err != nil {
		return nil, 0, err
	}
	_, elapsed, err := run(dir, limit, "highs", "in.lp", "--options_file", "options", "--solution_file", "out.txt")
	if err != nil {
		return nil, 0, err
	}
	text, err := os.ReadFile(filepath.Join(dir, "out.txt"))
	if err != nil {
		return nil, 0, err
	}
	x, err := parseHiGHS(string(text))
	return x, elapsed, err
}

// parseHiGHS returns the values in a solution file, rounded to integers.
func parseHiGHS(text string) ([]*big.Int, error) {
	verdict, rest, _ := strings.Cut(strings.TrimPrefix(text, "Model status\n"), "\n")
	switch verdict {
	case "Infeasible", "Primal infeasible or unbounded": // no case is unbounded
		return nil, nil
	case "Optimal":
	default:
		return nil, noVerdict(text)
	}
	_, rest, _ = strings.Cut(rest, "# Columns")
	rest, _, _ = strings.Cut(rest, "# Rows")
	var x []float64
	for _, line := range strings.Split(strings.TrimSpace(rest), "\n")[1:] {
		var j int
		var v float64
		if _, err := fmt.Sscanf(line, "x%d %g", &j, &v); err != nil || j != len(x) {
			return nil, fmt.Errorf("%q is not the value of x%d", line, len(x))
		}
		x = append(x, v)
	}
	return nearestIntegers(x)
}
