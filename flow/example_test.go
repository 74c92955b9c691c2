package flow_test

import (
	"context"
	"fmt"
	"log"
	"math/big"

	"github.com/unimod/unimod/flow"
	"github.com/unimod/unimod/lp"
)

// A billion homes each need 3 sacks of coal and 2 of wood. The near yard is the
// cheaper, above all for coal, but brings a home at most 4 sacks, and is short of
// coal.
func ExampleSolve() {
	s, err := flow.Solve(context.Background(), flow.Problem{
		Supply: lp.Matrix([][]int64{
			{2.25e9, 5e9}, // near: coal, wood
			{5e9, 5e9},    // far
		}),
		Consumers: []flow.Consumer{{
			Count:    big.NewInt(1e9),
			Demand:   lp.Ints(3, 2),
			Capacity: []*big.Int{big.NewInt(4), nil},
			Cost:     lp.Matrix([][]int64{{1, 1}, {5, 2}}),
		}},
		Surplus: true,
	})
	if err != nil {
		log.Fatal(err)
	}
	for _, plan := range s.Consumers[0] {
		fmt.Println(plan.Count, "homes get", plan.Flow[0], "from near and", plan.Flow[1], "from far")
	}
	fmt.Println("cost", s.Cost)
	// Unordered output:
	// 750000000 homes get [2 2] from near and [1 0] from far
	// 250000000 homes get [3 1] from near and [0 1] from far
	// cost 8250000000
}

func ExampleVerify() {
	p := flow.Problem{
		Supply:    lp.Matrix([][]int64{{200, 100}, {100, 100}}),
		Consumers: []flow.Consumer{{Count: big.NewInt(100), Demand: lp.Ints(3, 2), Capacity: lp.Ints(3, 3)}},
	}
	s := &flow.Solution{
		Consumers: [][]flow.Plan{{{Count: big.NewInt(100), Flow: lp.Matrix([][]int64{{2, 1}, {1, 1}})}}},
		Cost:      big.NewInt(0),
	}
	fmt.Println(flow.Verify(p, s))

	p.Consumers[0].Capacity = lp.Ints(2, 3)
	fmt.Println(flow.Verify(p, s))
	// Output:
	// <nil>
	// flow: the solution's Consumers[0][0]: Flow takes 3 from supplier 0, but Capacity[0] is 2
}

func ExampleSolution_String() {
	fmt.Println(&flow.Solution{
		Consumers: [][]flow.Plan{{
			{Count: big.NewInt(3e9), Flow: lp.Matrix([][]int64{{12, 0}, {3, 5}})},
			{Count: big.NewInt(1), Flow: lp.Matrix([][]int64{{11, 1}, {4, 4}})},
		}},
		Cost: big.NewInt(60_000_000_020),
	})
	// Output:
	// type 0, 3000000000 consumers:
	//   12  0
	//    3  5
	// type 0, 1 consumer:
	//   11  1
	//    4  4
	// cost 60000000020
}

// The near yard can ship 6 sacks in all, and may not bring wood to the second home.
func ExampleSolve_limits() {
	cost := lp.Matrix([][]int64{{2, 1}, {5, 5}})
	p := flow.Problem{
		Supply:   lp.Matrix([][]int64{{9, 9}, {9, 9}}), // near and far: coal, wood
		Surplus:  true,
		Capacity: []*big.Int{big.NewInt(6), nil},
		Consumers: []flow.Consumer{
			{Demand: lp.Ints(0, 4), Cost: cost},
			{Demand: lp.Ints(3, 2), Cost: cost, Max: [][]*big.Int{{nil, big.NewInt(0)}, nil}},
		},
	}
	fmt.Println(flow.Solve(context.Background(), p))

	p.Supply[1][1].SetInt64(1)
	_, err := flow.Solve(context.Background(), p)
	fmt.Println(err)
	// Output:
	// type 0, 1 consumer:
	//   0  4
	//   0  0
	// type 1, 1 consumer:
	//   2  0
	//   1  2
	// cost 23 <nil>
	// flow: supplier 1 has 1 of commodity 1, but the consumers must take at least 2 of that; closed links restrict Consumers[1]
}
