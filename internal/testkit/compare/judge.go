package compare

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/unimod/unimod/internal/num"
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
var errNotRun = errors.New("not run")

// A result is an answer that has been judged.
type result struct {
	outcome outcome
	elapsed time.Duration // of a right answer
	why     error         // of a wrong or failed one
}

// judge holds the answers to one case to the same rules, whoever gave them. A solution
// must pass its check, and cost no more than any other that does. The claim that there
// is none must agree with how the case was built.
func judge(answers []answer, feasible bool) []result {
	least := num.Inf
	results := make([]result, len(answers))
	for i, a := range answers {
		results[i] = judgeAlone(a, feasible)
		if results[i].outcome == right && a.found {
			least = num.Min(least, a.cost)
		}
	}
	for i, a := range answers {
		switch {
		case results[i].outcome != right || least.IsInf():
		case !a.found:
			results[i] = result{outcome: wrong, why: errors.New("another solver found a solution")}
		case least.Less(a.cost):
			results[i] = result{outcome: wrong, why: fmt.Errorf("the cost is %v, but another solution costs %v", a.cost, least)}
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
	case a.fault != nil:
		return result{outcome: wrong, why: a.fault}
	case feasible && !a.found:
		return result{outcome: wrong, why: errors.New("a solution exists, but the verdict is infeasible")}
	}
	return result{outcome: right, elapsed: a.elapsed}
}
