package num

// Scatter returns bits that look unrelated to i, for hashes and for breaking ties.
// The high ones are mixed best.
func Scatter(i int) uint64 {
	h := uint64(i+1) * 0x9e3779b97f4a7c15
	return (h ^ h>>29) * 0xbf58476d1ce4e5b9
}

// Uniform returns a number in [0, 1) that looks unrelated to i.
func Uniform(i int) float64 { return float64(Scatter(i)>>11) / (1 << 53) }
