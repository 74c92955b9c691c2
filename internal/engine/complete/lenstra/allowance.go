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
	err := halt.Under(a, m, func(own *halt.Meter) error {
		a.meter = own
		job(own)
		return nil
	})
	if errors.Is(err, errOverspent) {
		return false
	}
	m.Stop(err)
	return true
}
