package limit

// A Budget watches a result that grows by many small allocations, to a size that cannot be
// told in advance.
type Budget struct {
	What string

	used, granted, tidied float64
}

// Add counts so many bytes before they are allocated. It returns an ErrLimit unless they
// fit, and the result so far can then grow by an eighth.
func (b *Budget) Add(bytes float64) error {
	const (
		tidyStride = 1 << 20

		// This share of the bytes may lie in slices that have since grown by half. They are
		// not alive, but the gaps that they leave count against a cap all the same.
		outgrown = 2.0 / 3
	)
	before := b.used
	b.used += bytes
	if b.used > b.tidied+tidyStride {
		b.tidied = b.used
		Tidy(b.used)
	}
	if b.used <= b.granted && bytes < small {
		return nil
	}
	b.granted = b.used + before/8
	return Memory(b.What, b.granted-before+outgrown*before)
}
