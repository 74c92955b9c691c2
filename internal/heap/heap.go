// Package heap is a binary heap (Williams, 1964) of any type.
package heap

// A Heap hands out its items from least to greatest.
type Heap[T any] struct {
	// Items has the least item first. After changing it in any way, call Init.
	Items []T
	// Less reports whether a is to be handed out before b.
	Less func(a, b T) bool
}

// Init orders Items as a heap, in linear time.
func (h *Heap[T]) Init() {
	for i := len(h.Items)/2 - 1; i >= 0; i-- {
		h.sink(i, h.Items[i])
	}
}

// Len returns the number of items.
func (h *Heap[T]) Len() int { return len(h.Items) }

// Min returns the least item. The heap must not be empty.
func (h *Heap[T]) Min() T { return h.Items[0] }

// Push adds an item.
func (h *Heap[T]) Push(item T) {
	i := len(h.Items)
	h.Items = append(h.Items, item)
	for i > 0 {
		parent := (i - 1) / 2
		if !h.Less(item, h.Items[parent]) {
			break
		}
		h.Items[i], i = h.Items[parent], parent
	}
	h.Items[i] = item
}

// Pop removes and returns the least item. The heap must not be empty.
func (h *Heap[T]) Pop() T {
	n := len(h.Items) - 1
	least, last := h.Items[0], h.Items[n]
	clear(h.Items[n:])
	h.Items = h.Items[:n]
	if n > 0 {
		h.sink(0, last)
	}
	return least
}

// ReplaceMin is a Pop followed by a Push, at the cost of one of them.
func (h *Heap[T]) ReplaceMin(item T) { h.sink(0, item) }

// sink puts item in the place of Items[i], or as far below it as the order requires.
func (h *Heap[T]) sink(i int, item T) {
	items := h.Items
	for child := 2*i + 1; child < len(items); child = 2*i + 1 {
		if child+1 < len(items) && h.Less(items[child+1], items[child]) {
			child++
		}
		if !h.Less(items[child], item) {
			break
		}
		items[i], i = items[child], child
	}
	items[i] = item
}
