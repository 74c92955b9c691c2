package compare

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"time"

	"github.com/unimod/unimod/table"
)

// A driver runs a peer on q, with its files in dir. It returns the values of the
// variables, or nil if the peer says that q is infeasible.
type driver func(q *program, dir string, limit time.Duration) ([]*big.Int, time.Duration, error)

// findPeers returns the peers that are installed, and the names of the others.
func findPeers() (found []solver, missing []string) {
	for _, peer := range []struct {
		name string
		find func() (version string, drive driver) // no version if it is not installed
	}{{"CBC", findCBC}, {"HiGHS", findHiGHS}, {"Z3", findZ3}} {
		if version, drive := peer.find(); version != "" {
			found = append(found, solver{peer.name, version, drive.solve})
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

func (drive driver) solve(p table.Problem, limit time.Duration) answer {
	dir, err := os.MkdirTemp("", "compare")
	if err != nil {
		return answer{err: err}
	}
	defer os.RemoveAll(dir)
	p = compress(p)
	q := newProgram(p)
	x, elapsed, err := drive(q, dir, limit)
	switch {
	case err != nil || x == nil:
		return answer{p, nil, elapsed, err}
	case len(x) != len(q.Cost):
		return answer{err: fmt.Errorf("%d values for %d variables", len(x), len(q.Cost))}
	}
	return answer{p, q.solution(x, len(p.Total), len(p.Total[0])), elapsed, nil}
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

// parseIntegers reads decimal integers of any length.
func parseIntegers(words []string) ([]*big.Int, error) {
	x := make([]*big.Int, len(words))
	for j, word := range words {
		var ok bool
		if x[j], ok = new(big.Int).SetString(word, 10); !ok {
			return nil, fmt.Errorf("the value %q is not an integer", word)
		}
	}
	return x, nil
}

func noVerdict(out string) error { return fmt.Errorf("no verdict in %.80q", out) }
