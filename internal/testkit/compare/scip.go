package compare

import (
	"fmt"
	"math/big"
	"os"
	"path/filepath"
	"strings"
	"time"
)

func driveSCIP(q *program, dir string, limit time.Duration) ([]*big.Int, time.Duration, error) {
	if err := put(dir, "in.lp", formatLP(q)); err != nil {
		return nil, 0, err
	}
	_, elapsed, err := run(dir, limit, "scip", "-q", "-c", "read in.lp", "-c", "optimize", "-c", "write solution out.txt", "-c", "quit")
	if err != nil {
		return nil, 0, err
	}
	text, err := os.ReadFile(filepath.Join(dir, "out.txt"))
	if err != nil {
		return nil, 0, err
	}
	x, err := parseSCIP(string(text), len(q.columns))
	return x, elapsed, err
}

// parseSCIP returns the values of n variables, rounded to integers. A solution file has
// the verdict, the cost, and then a line for each variable that is not 0.
func parseSCIP(text string, n int) ([]*big.Int, error) {
	verdict, rest, _ := strings.Cut(strings.TrimPrefix(text, "solution status: "), "\n")
	switch verdict {
	case "infeasible", "infeasible or unbounded": // no case is unbounded
		return nil, nil
	case "optimal solution found":
	default:
		return nil, noVerdict(text)
	}
	_, rest, _ = strings.Cut(rest, "\n")
	x := make([]float64, n)
	for line := range strings.Lines(rest) {
		var j uint
		var v float64
		if _, err := fmt.Sscanf(line, "x%d %g", &j, &v); err != nil || j >= uint(n) {
			return nil, fmt.Errorf("%q is not the value of a variable", line)
		}
		x[j] = v
	}
	return nearestIntegers(x)
}
