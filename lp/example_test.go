package lp_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math/big"
	"strings"

	"github.com/unimod/unimod/lp"
)

// A workshop earns 4 on a table and 3 on a shelf, and is short of wood and of
// time. The duals say what one more unit of each would save.
func ExampleSolve() {
	r := func(v int64) *big.Rat { return big.NewRat(v, 1) }
	s, err := lp.Solve(context.Background(), lp.Problem{
		Cost: []*big.Rat{r(-4), r(-3)},
		Rows: []lp.Row{
			{Index: []int{0, 1}, Coef: []*big.Rat{r(3), r(1)}, Max: r(10)}, // wood
			{Index: []int{0, 1}, Coef: []*big.Rat{r(2), r(3)}, Max: r(12)}, // time
		},
		Min: []*big.Rat{r(0), r(0)},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(s.X, s.Value, s.Dual)
	// Output: [18/7 16/7] -120/7 [-6/7 -5/7]
}

// Twice the first row less the second gives 0 >= 1.
func ExampleSolve_infeasible() {
	r := func(v int64) *big.Rat { return big.NewRat(v, 1) }
	_, err := lp.Solve(context.Background(), lp.Problem{
		Cost: make([]*big.Rat, 2),
		Rows: []lp.Row{
			{Index: []int{0, 1}, Coef: []*big.Rat{r(1), r(1)}, Min: r(2)},
			{Index: []int{0, 1}, Coef: []*big.Rat{r(2), r(2)}, Max: r(3)},
		},
	})
	var no *lp.InfeasibleError
	if errors.As(err, &no) {
		fmt.Println(err)
		fmt.Println(no.Prices)
	}
	// Output:
	// lp: no point within the variables' bounds satisfies rows [0 1] together
	// [2/1 -1/1]
}

// diamond is the set |x[0]| + |x[1]| + ... <= 1, with a row for each choice of signs.
type diamond int

func (d diamond) Dim() int { return int(d) }

func (d diamond) Separate(_ context.Context, x []*big.Rat) (*lp.Row, error) {
	row, sum := &lp.Row{Max: big.NewRat(1, 1)}, new(big.Rat)
	for j, v := range x {
		sign := big.NewRat(1, 1)
		if v.Sign() < 0 {
			sign.Neg(sign)
		}
		row.Index, row.Coef = append(row.Index, j), append(row.Coef, sign)
		sum.Add(sum, new(big.Rat).Abs(v))
	}
	if sum.Cmp(row.Max) <= 0 {
		return nil, nil
	}
	return row, nil
}

func ExampleMinimize() {
	cost := []*big.Rat{big.NewRat(2, 1), big.NewRat(-7, 2), big.NewRat(3, 1)}
	s, err := lp.Minimize(context.Background(), diamond(3), cost)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(s.X, s.Value)
	// Output: [0/1 1/1 0/1] -7/2
}

func ExampleDecompose() {
	x := []*big.Rat{big.NewRat(1, 2), big.NewRat(-1, 3), big.NewRat(1, 6)}
	c, err := lp.Decompose(context.Background(), diamond(3), x)
	if err != nil {
		log.Fatal(err)
	}
	for k, v := range c.Vertices {
		fmt.Println(c.Weights[k], "of", v)
	}
	// Unordered output:
	// 1/2 of [1/1 0/1 0/1]
	// 1/3 of [0/1 -1/1 0/1]
	// 1/6 of [0/1 0/1 1/1]
}

func ExampleInts() {
	fmt.Println(lp.Ints(5, -6, 1e18))
	// Output: [5 -6 1000000000000000000]
}

func ExampleMatrix() {
	fmt.Println(lp.Matrix([][]int64{{1, 2}, {3, 4}}))
	// Output: [[1 2] [3 4]]
}

// The oracle knows the square |x| + |y| <= 3/2, whose rows are ±2x ± 2y <= 3. It
// tells only which way a point lies from it.
func ExampleFromDirections() {
	o := lp.FromDirections(2, big.NewInt(3), func(_ context.Context, x []*big.Rat) ([]*big.Rat, error) {
		norm, h := new(big.Rat), make([]*big.Rat, len(x))
		for j, v := range x {
			norm.Add(norm, new(big.Rat).Abs(v))
			h[j] = big.NewRat(int64(v.Sign()), 1)
		}
		if norm.Cmp(big.NewRat(3, 2)) <= 0 {
			return nil, nil
		}
		return h, nil
	})
	s, err := lp.Minimize(context.Background(), o, []*big.Rat{big.NewRat(1, 1), big.NewRat(-2, 1)})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(s.X, s.Value)
	// Output: [0/1 3/2] -3/1
}

// The first text is as R writes it. The second has a misspelt key, which
// encoding/json would pass over.
func ExampleReadJSON() {
	var p lp.Problem
	if err := lp.ReadJSON(strings.NewReader(`{
		"Cost": -0.25,
		"Rows": [{"Index": 0, "Coef": 3.0, "Min": {}, "Max": [1e+05]}]
	}`), &p); err != nil {
		log.Fatal(err)
	}
	fmt.Println(p.Cost, p.Rows[0].Coef, p.Rows[0].Max)
	fmt.Println(lp.ReadJSON(strings.NewReader(`{"Rows": [{"Maxx": 1}]}`), &p))
	// Output:
	// [-1/4] [3/1] 100000/1
	// lp: line 1, Rows[0]: the key "Maxx" is none of Index, Coef, Min, Max
}
