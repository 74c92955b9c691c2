package lu

// buckets lists the lines of a matrix by their number of entries. The lists
// are doubly linked and end in -1. Empty lines are in none.
type buckets struct {
	first             []int // by count
	next, prev, count []int // by line
}

func (b *buckets) reset(n int) {
	b.first, b.next, b.prev, b.count = resize(b.first, n+1), resize(b.next, n), resize(b.prev, n), resize(b.count, n)
	for k := range b.first {
		b.first[k] = -1
	}
}

// move records that a line now has count entries.
func (b *buckets) move(line, count int) {
	if old := b.count[line]; old > 0 {
		prev, next := b.prev[line], b.next[line]
		if prev >= 0 {
			b.next[prev] = next
		} else {
			b.first[old] = next
		}
		if next >= 0 {
			b.prev[next] = prev
		}
	}
	b.count[line] = count
	if count > 0 {
		next := b.first[count]
		b.first[count], b.prev[line], b.next[line] = line, -1, next
		if next >= 0 {
			b.prev[next] = line
		}
	}
}
