package graver

import "github.com/unimod/unimod/internal/heap"

// A queue hands out vectors by rising norm.
type queue struct {
	norms  heap.Heap[int]
	byNorm map[int][][]int
}

func newQueue() queue {
	return queue{heap.Heap[int]{Less: func(a, b int) bool { return a < b }}, map[int][][]int{}}
}

func (q *queue) put(v []int, norm int) {
	vectors := q.byNorm[norm]
	if vectors == nil {
		q.norms.Push(norm)
	}
	q.byNorm[norm] = append(vectors, v)
}

// take removes all vectors of the least norm.
func (q *queue) take() (vectors [][]int, norm int) {
	norm = q.norms.Pop()
	vectors = q.byNorm[norm]
	delete(q.byNorm, norm)
	return vectors, norm
}
