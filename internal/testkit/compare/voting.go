package compare

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
)

// closestString finds the string whose greatest Hamming distance to some random ones is least.
// A brick picks the letter at one position. Positions are of one type if the same strings agree there.
func closestString(random *rand.Rand, strings, letters, length int) job {
	m := &model{unimodular: true}
	excess, radius := m.link(atMost, repeated(0, strings)...), m.bricks(1).amount(1)
	for _, row := range excess {
		row.add(-1, radius)
	}
	seen := map[string]*brickType{}
	for range length {
		column := uniforms(random, strings, 1, letters)
		leaders := make([]int, strings) // for each string, the first that has its letter
		for s, letter := range column {
			leaders[s] = slices.Index(column, letter)
		}
		key := fmt.Sprint(leaders)
		if position := seen[key]; position != nil {
			position.count++
			continue
		}
		position := m.bricks(1)
		seen[key] = position
		one := position.require(exactly(1))
		for _, leader := range slices.Compact(slices.Sorted(slices.Values(leaders))) {
			picked := position.amount(0)
			one.add(1, picked)
			for s, row := range excess {
				if leaders[s] != leader {
					row.add(1, picked)
				}
			}
		}
	}
	return m.job()
}

// bribery pays voters to swap neighbours in their rankings until candidate 0, whom few favour,
// has the highest Borda score alone. A brick is a voter, who picks one of all rankings.
func bribery(random *rand.Rand, candidates, types, mostVoters int) job {
	const dislike = 0.4
	m, ballots := &model{unimodular: true}, rankings(candidates)
	leads := m.link(atLeast, repeated(1, candidates-1)...) // over each rival
	for range types {
		distance, price := make([]float64, candidates), make([][]int, candidates)
		for c := range candidates {
			distance[c], price[c] = random.Float64(), uniforms(random, candidates, 1, 20)
		}
		distance[0] += dislike
		voter := m.bricks(uniform(random, 1, mostVoters))
		one := voter.require(exactly(1))
		for _, place := range ballots {
			cost := 0
			for a := range candidates {
				for b := range a {
					if cmp.Compare(place[a], place[b]) != cmp.Compare(distance[a], distance[b]) {
						cost += price[a][b]
					}
				}
			}
			cast := voter.amount(cost)
			one.add(1, cast)
			for rival, lead := range leads {
				lead.add(place[1+rival]-place[0], cast)
			}
		}
	}
	return m.job()
}

// rankings returns every order of the numbers below n.
func rankings(n int) (all [][]int) {
	if n == 0 {
		return [][]int{nil}
	}
	for _, shorter := range rankings(n - 1) {
		for at := range n {
			all = append(all, slices.Insert(slices.Clone(shorter), at, n-1))
		}
	}
	return all
}
