package compare

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"os/exec"
	"slices"
	"testing"
	"time"

	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/testkit/instance"
	"github.com/unimod/unimod/table"
)

func TestInstalledPeersAreRight(t *testing.T) {
	peers, _ := findPeers()
	if len(peers) == 0 {
		t.Skip("no peer is installed")
	}
	vlach := instance.Parity(rand.New(rand.NewPCG(1, 2)), 2, 1, num.One)
	for _, c := range []struct {
		p        table.Problem
		feasible bool
	}{{swaps(1_234_567_891), true}, {vlach, false}} {
		solvers, answers := append(peers, library), []answer(nil)
		for _, s := range solvers {
			answers = append(answers, s.solve(c.p, time.Minute))
		}
		for i, r := range judge(answers, c.feasible) {
			if r.outcome != right {
				t.Errorf("%s, feasible %t: %v: %v", solvers[i].name, c.feasible, r, r.why)
			}
		}
	}
}

func TestMissingPeersAreNamed(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	if found, missing := findPeers(); found != nil || !slices.Equal(missing, []string{"CBC", "HiGHS", "Z3"}) {
		t.Errorf("found %d peers, and missed %v", len(found), missing)
	}
}

func TestRunEndsAtTheLimit(t *testing.T) {
	if _, err := exec.LookPath("sleep"); err != nil {
		t.Skip(err)
	}
	if _, _, err := run("", 10*time.Millisecond, "sleep", "3600"); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v, want a timeout", err)
	}
}

func TestTooFewValuesFail(t *testing.T) {
	var short driver = func(*program, string, time.Duration) ([]*big.Int, time.Duration, error) {
		return []*big.Int{}, 0, nil
	}
	if r := judgeAlone(short.solve(swaps(1), time.Minute), true); r.outcome != failed {
		t.Errorf("got %v, want a failure", r)
	}
}
