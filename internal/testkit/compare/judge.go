package compare

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"time"

	"github.com/unimod/unimod/table"
)

// An outcome is how a solver did on a case.
type outcome string

const (
	right   outcome = "right"
	wrong   outcome = "wrong"
	timeout outcome = "timeout"
	failed  outcome = "failed"
	notRun  outcome = "not run"
)

// errNotRun is the answer of a solver that sits a case out.
var errNotRun = errors.New("timed out on fewer layers")

// A result is an answer that has been judged.
type result struct {
	outcome outcome
	elapsed time.Duration // of a right answer
	why     error         // of a wrong or failed one
}

// judge checks the answers to one case by the same rules, whoever gave them. A
// table must pass [table.Verify], and cost no more than any other that does. The
// claim that there is none must agree with how the case was built.
func judge(answers []answer, feasible bool) []result {
	var least *big.Int
	results := make([]result, len(answers))
	for i, a := range answers {
		results[i] = judgeAlone(a, feasible)
		if results[i].outcome == right && a.solution != nil && (least == nil || a.solution.Cost.Cmp(least) < 0) {
			least = a.solution.Cost
		}
	}
	for i, a := range answers {
		switch {
		case results[i].outcome != right || least == nil:
		case a.solution == nil:
			results[i] = result{outcome: wrong, why: errors.New("another solver found a table")}
		case a.solution.Cost.Cmp(least) > 0:
			results[i] = result{outcome: wrong, why: fmt.Errorf("the cost is %v, but another table costs %v", a.solution.Cost, least)}
		}
	}
	return results
}

func judgeAlone(a answer, feasible bool) result {
	switch {
	case errors.Is(a.err, errNotRun):
		return result{outcome: notRun}
	case errors.Is(a.err, context.DeadlineExceeded):
		return result{outcome: timeout}
	case a.err != nil:
		return result{outcome: failed, why: a.err}
	case a.solution != nil:
		if err := table.Verify(a.problem, a.solution); err != nil {
			return result{outcome: wrong, why: err}
		}
	case feasible:
		return result{outcome: wrong, why: errors.New("a table exists, but the verdict is infeasible")}
	}
	return result{outcome: right, elapsed: a.elapsed}
}
