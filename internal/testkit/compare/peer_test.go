package compare

import (
	"context"
	"errors"
	"math/rand/v2"
	"os/exec"
	"slices"
	"testing"
	"time"

	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/testkit/instance"
)

// All are right only if their least costs agree, so this tests the peers' programs too.
func TestInstalledPeersAreRight(t *testing.T) {
	peers, _ := findPeers()
	if len(peers) == 0 {
		t.Skip("no peer is installed")
	}
	r := rand.New(rand.NewPCG(1, 2))
	for name, j := range map[string]job{
		"table":         tableJob(swaps(1_234_567_891)),
		"hole":          tableJob(instance.Parity(r, 2, 1, num.One)),
		"flow":          delivery(r, 3, 3, 4),
		"cutting stock": cuttingStock(r, 20, 4, num.One),
		"nearest":       newSurvey(r, 4, "ab c", 2, 2, 2).nearest(r),
		"rounding":      newSurvey(r, 4, "ab ac bc", 3, 2, 2).round(r, 5),
		"audit":         newSurvey(r, 4, "a b", 2, 2).audit(100),
	} {
		solvers, answers := append(peers, library), []answer(nil)
		for _, s := range solvers {
			answers = append(answers, s.solve(j, time.Minute))
		}
		for i, r := range judge(answers, name != "hole") {
			if r.outcome != right {
				t.Errorf("%s on %s: %v: %v", solvers[i].name, name, r, r.why)
			}
		}
	}
}

func TestMissingPeersAreNamed(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	if found, missing := findPeers(); found != nil || !slices.Equal(missing, []string{"CBC", "HiGHS", "SCIP", "Z3"}) {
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
