package schedule

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/unimod/unimod/internal/halt"
)

// A Trace lets a test switch methods off, and a benchmark see what each has done.
type Trace struct {
	Off []string // names from [Optional]

	mu      sync.Mutex
	records map[string]record
}

// A record counts the work of a method, with that of all that it calls, and the turns in which it
// has lowered the cost or raised the bound.
type record struct{ work, costs, bounds int64 }

type traceKey struct{}

// WithTrace returns a context under which every solve heeds and fills t.
func WithTrace(ctx context.Context, t *Trace) context.Context {
	return context.WithValue(ctx, traceKey{}, t)
}

// Optional returns the names of the methods and the passes that a solve can do without.
func Optional() []string { return slices.Clone(optional) }

func traceOf(m *halt.Meter) *Trace {
	t, _ := m.Context().Value(traceKey{}).(*Trace)
	return t
}

// Applies reports whether the method suits a program with those traits, and is not switched off.
func (method *Method) Applies(m *halt.Meter, traits Traits) bool {
	if !traits.Has(method.Needs) || traits.Has(Logged) && method.Role != Complete {
		return false
	}
	t := traceOf(m)
	return t == nil || method.Role == Complete || !slices.Contains(t.Off, method.Name)
}

// add records a turn. It does nothing if t is nil.
func (t *Trace) add(method *Method, work int64, before, after gap) {
	if t == nil {
		return
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.records == nil {
		t.records = map[string]record{}
	}
	r := t.records[method.Name]
	t.records[method.Name] = record{r.work + work, r.costs + int64(before.cost.Cmp(after.cost)), r.bounds + int64(after.bound.Cmp(before.bound))}
}

// String returns a line for each method that has run.
func (t *Trace) String() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	var s strings.Builder
	for _, name := range slices.Sorted(maps.Keys(t.records)) {
		r := t.records[name]
		fmt.Fprintf(&s, "%-14s %9.1fM work %5d solutions %5d bounds\n", name, float64(r.work)/1e6, r.costs, r.bounds)
	}
	return s.String()
}
