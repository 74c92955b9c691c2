package lenstra

import (
	"context"
	"errors"

	"github.com/unimod/unimod/internal/halt"
)

var errOverspent = errors.New("the allowance of work is spent")

// An allowance is a context that also ends once a meter has counted so much work.
type allowance struct {
	context.Context
	meter *halt.Meter
	work  int64
}

func (a *allowance) Err() error {
	if a.meter != nil && a.meter.Spent() > a.work {
		return errOverspent
	}
	return a.Context.Err()
}

// attempt runs a job on m's account, and reports whether it finished within about
// that much work. The job must not keep the meter that it is given.
func attempt(m *halt.Meter, work int64, job func(*halt.Meter)) (finished bool) {
	a := &allowance{Context: m.Context(), work: work}
	finished, err := halt.Run(a, func(inner *halt.Meter) (bool, error) {
		a.meter = inner
		job(inner)
		return true, nil
	})
	if err != errOverspent {
		m.Stop(err)
	}
	m.Charge(a.meter.Spent())
	return finished
}
