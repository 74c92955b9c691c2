package fold

import (
	"context"

	"github.com/unimod/unimod/internal/num"
)

// An Engine returns a cheapest solution of p, an *Infeasible or an *Unbounded. If
// ctx ends, it returns its best solution, if it has one, with the context's error.
type Engine func(ctx context.Context, p *Program, report Reporter) ([]num.Int, error)

// A Reporter hears that a solve has done so many steps of the named phase, out
// of total, which is 0 where it is unknown. It is never nil, and is called from
// one goroutine at a time.
type Reporter func(phase string, done, total int)

// Silence is the Reporter that ignores what it hears.
func Silence(string, int, int) {}

// Phase returns the reporter for one phase.
func (r Reporter) Phase(name string) func(done, total int) {
	return func(done, total int) { r(name, done, total) }
}

// Options is what the options of a public call amount to.
type Options struct {
	Engine Engine // nil for the default
	Report Reporter
}

// Apply returns the result of the options, of which nil ones do nothing.
func Apply[Option ~func(*Options)](opts []Option) Options {
	o := Options{Report: Silence}
	for _, set := range opts {
		if set != nil {
			set(&o)
		}
	}
	return o
}
