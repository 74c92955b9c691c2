package lu

import (
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/sparse"
)

// A product is one of elementary matrices. Each step scales one entry of a
// vector and then subtracts multiples of it from others. The inverse of a
// triangle has this form.
type product[T comparable] struct {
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
func (s *product[T]) Reset() { s.steps, s.entries = s.steps[:0], s.entries[:0] }

// Len returns the number of steps.
func (s *product[T]) Len() int { return len(s.steps) }

// Size returns the number of entries.
func (s *product[T]) Size() int { return len(s.steps) + len(s.entries) }

// add gives the coming step the multiple value to subtract at index.
func (s *product[T]) add(index int, value T) { s.entries.Append(index, value) }

// close completes a step, which multiplies entry at by scale.
func (s *product[T]) close(at int, scale T) {
	s.steps = append(s.steps, step[T]{at, len(s.entries), scale})
}

// step returns the parts of step k.
func (s *product[T]) step(k int) (at int, entries sparse.Vector[T]) {
	start, st := 0, s.steps[k]
	if k > 0 {
		start = s.steps[k-1].end
	}
	return st.at, s.entries[start:st.end]
}

// apply runs the steps on x.
func (s *product[T]) apply(m *halt.Meter, field Field[T], x []T) {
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
func (s *product[T]) transpose(m *halt.Meter, t *product[T], pivots []step[T], diagonal bool) {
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
