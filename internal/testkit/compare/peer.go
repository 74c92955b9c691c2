package compare

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"time"
)

// A driver runs a peer on q, with its files in dir. It returns the values of the
// variables, or nil if the peer says that q is infeasible.
type driver func(q *program, dir string, limit time.Duration) ([]*big.Int, time.Duration, error)

// findPeers returns the peers that are installed, and the names of the others.
func findPeers() (found []solver, missing []string) {
	for _, peer := range []solver{
		{"CBC", probe(`Version: (\S+)`, "cbc", "-quit"), false, driver(driveCBC).solve},
		{"HiGHS", probe(`HiGHS version (\S+)`, "highs", "--version"), false, driver(driveHiGHS).solve},
		{"SCIP", probe(`SCIP version (\S+)`, "scip", "--version"), false, driver(driveSCIP).solve},
		{"Z3", probe(`Z3 version (\S+)`, "z3", "--version"), true, driver(driveZ3).solve},
	} {
		if peer.version != "" {
			found = append(found, peer)
		} else {
			missing = append(missing, peer.name)
		}
	}
	return found, missing
}

// probe runs a command and returns the first group of pattern in its output, or ""
// if the command fails or there is none.
func probe(pattern, name string, args ...string) string {
	out, _, err := run("", time.Minute, name, args...)
	if match := regexp.MustCompile(pattern).FindStringSubmatch(out); err == nil && match != nil {
		return match[1]
	}
	return ""
}

func (drive driver) solve(j job, limit time.Duration) answer {
	a := answer{found: true}
	for _, q := range j.programs() {
		dir, err := os.MkdirTemp("", "compare")
		if err != nil {
			return answer{err: err}
		}
		x, elapsed, err := drive(q, dir, limit-a.elapsed)
		os.RemoveAll(dir)
		a.elapsed += elapsed
		switch {
		case err != nil || x == nil:
			return answer{elapsed: a.elapsed, err: err}
		case len(x) != len(q.columns):
			return answer{err: fmt.Errorf("%d values for %d variables", len(x), len(q.columns))}
		}
		cost, fault := q.check(x)
		a.cost, a.fault = a.cost.Add(cost), cmp.Or(a.fault, fault)
	}
	return a
}

// put writes a peer's input to a file in dir.
func put(dir, name string, input []byte) error {
	return os.WriteFile(filepath.Join(dir, name), input, 0o666)
}

// run returns what a command prints and how long it takes. At the limit it kills
// the process, waits for it, and returns context.DeadlineExceeded.
func run(dir string, limit time.Duration, name string, args ...string) (string, time.Duration, error) {
	ctx, cancel := context.WithTimeout(context.Background(), limit)
	defer cancel()
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Dir, cmd.WaitDelay = dir, time.Second
	start := time.Now()
	out, err := cmd.Output()
	return string(out), time.Since(start), cmp.Or(ctx.Err(), err)
}

// nearestIntegers rounds the values of a floating-point solver.
func nearestIntegers(values []float64) ([]*big.Int, error) {
	x := make([]*big.Int, len(values))
	for j, v := range values {
		if math.IsNaN(v) || math.IsInf(v, 0) {
			return nil, fmt.Errorf("x%d is %v", j, v)
		}
		x[j], _ = big.NewFloat(math.Round(v)).Int(nil)
	}
	return x, nil
}

func noVerdict(out string) error { return fmt.Errorf("no verdict in %.80q", out) }
