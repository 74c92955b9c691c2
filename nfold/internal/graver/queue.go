package graver

import "container/heap"

// A queue hands out vectors by rising norm.
type queue struct {
	norms  []int // a heap
	byNorm map[int][][]int
}

func (q *queue) put(v []int, norm int) {
	vectors := q.byNorm[norm]
	if vectors == nil {
		heap.Push(q, norm)
	}
	q.byNorm[norm] = append(vectors, v)
}

// take removes all vectors of the least norm.
func (q *queue) take() (vectors [][]int, norm int) {
	norm = heap.Pop(q).(int)
	vectors = q.byNorm[norm]
	delete(q.byNorm, norm)
	return vectors, norm
}

func (q *queue) Len() int           { return len(q.norms) }
func (q *queue) Less(i, j int) bool { return q.norms[i] < q.norms[j] }
func (q *queue) Swap(i, j int)      { q.norms[i], q.norms[j] = q.norms[j], q.norms[i] }
func (q *queue) Push(norm any)      { q.norms = append(q.norms, norm.(int)) }

func (q *queue) Pop() any {
	last := q.norms[len(q.norms)-1]
	q.norms = q.norms[:len(q.norms)-1]
	return last
}
