package lu

import (
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/sparse"
)

// Steps is a product of elementary matrices. Each step scales one entry of a
// vector and then subtracts multiples of it from others. The inverse of a
// triangle has this form, and so has a series of column replacements.
type Steps[T comparable] struct {
	steps   []step[T]
	entries sparse.Vector[T]
	next    []int // scratch for transpose
}

type step[T comparable] struct {
	at    int
	end   int // where its entries end, and those of the next step begin
	scale T   // zero if the step does not scale
}

// Reset removes all steps.
func (s *Steps[T]) Reset() { s.steps, s.entries = s.steps[:0], s.entries[:0] }

// Len returns the number of steps.
func (s *Steps[T]) Len() int { return len(s.steps) }

// Size returns the number of entries.
func (s *Steps[T]) Size() int { return len(s.steps) + len(s.entries) }

// Add gives the coming step the multiple value to subtract at index.
func (s *Steps[T]) Add(index int, value T) { s.entries.Append(index, value) }

// Close completes a step, which multiplies entry at by scale.
func (s *Steps[T]) Close(at int, scale T) {
	s.steps = append(s.steps, step[T]{at, len(s.entries), scale})
}

// Step returns the parts of step k.
func (s *Steps[T]) Step(k int) (at int, scale T, entries sparse.Vector[T]) {
	start, st := 0, s.steps[k]
	if k > 0 {
		start = s.steps[k-1].end
	}
	return st.at, st.scale, s.entries[start:st.end]
}

// Apply runs the steps on x.
func (s *Steps[T]) Apply(m *halt.Meter, field Field[T], x []T) {
	var zero T
	start := 0
	for _, st := range s.steps {
		if f := x[st.at]; f != zero {
			if st.scale != zero {
				f = field.Mul(f, st.scale)
				x[st.at] = f
			}
			if start < st.end {
				m.Spend(st.end - start)
				field.Scatter(x, f, s.entries[start:st.end])
			}
		}
		start = st.end
	}
}

// transpose sets s to the transpose of the triangle t. It takes the order of
// all pivots, and their scales if t has a diagonal.
func (s *Steps[T]) transpose(m *halt.Meter, t *Steps[T], pivots []step[T], diagonal bool) {
	s.next = resize(s.next, len(pivots))
	for _, e := range t.entries {
		s.next[e.At]++
	}
	s.steps, s.entries = s.steps[:0], resize(s.entries, len(t.entries))
	end := 0
	for k := len(pivots) - 1; k >= 0; k-- {
		st := step[T]{at: pivots[k].at}
		if diagonal {
			st.scale = pivots[k].scale
		} else if s.next[st.at] == 0 {
			continue
		}
		s.next[st.at], end = end, end+s.next[st.at]
		st.end = end
		s.steps = append(s.steps, st)
	}
	start := 0
	for _, st := range t.steps {
		m.Spend(1 + st.end - start)
		for ; start < st.end; start++ {
			to := &s.next[t.entries[start].At]
			s.entries[*to] = sparse.Entry[T]{At: st.at, Value: t.entries[start].Value}
			*to++
		}
	}
}
