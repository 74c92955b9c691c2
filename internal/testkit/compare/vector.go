package compare

import (
	"math/big"
	"slices"

	"github.com/unimod/unimod/internal/num"
)

func repeated(v, n int) []int { return slices.Repeat([]int{v}, n) }

func total(v []int) (sum int) {
	for _, x := range v {
		sum += x
	}
	return sum
}

// weighted returns the sum of the products of weights and amounts.
func weighted(weights, amounts []int) (sum int) {
	for i, w := range weights {
		sum += w * amounts[i]
	}
	return sum
}

func exact(v []int) []num.Int {
	out := make([]num.Int, len(v))
	for i, x := range v {
		out[i] = num.Of(x)
	}
	return out
}

func bigs(v []int) []*big.Int { return new(num.Arena).Bigs(exact(v)) }
