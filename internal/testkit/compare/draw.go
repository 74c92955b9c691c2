package compare

import "math/rand/v2"

// uniform returns a random number from least to most, both included.
func uniform(random *rand.Rand, least, most int) int { return least + random.IntN(most-least+1) }

// uniforms returns n such numbers.
func uniforms(random *rand.Rand, n, least, most int) []int {
	v := make([]int, n)
	for i := range v {
		v[i] = uniform(random, least, most)
	}
	return v
}

// distinct returns n such numbers, no two of them alike.
func distinct(random *rand.Rand, n, least, most int) []int {
	v := random.Perm(most - least + 1)[:n]
	for i := range v {
		v[i] += least
	}
	return v
}
