package nfold_test

import (
	"context"
	"fmt"
	"log"
	"math/big"
	"os"

	"github.com/unimod/unimod/lp"
	"github.com/unimod/unimod/monoid"
	"github.com/unimod/unimod/nfold"
)

// Pack 9 billion apples and 7 billion pears into 2.5 billion bags of 4 and half a
// billion boxes of 12. A pear in a bag needs wrapping, at a cost of 3, and a box
// holds at most 6 pears.
func ExampleSolve() {
	s, err := nfold.Solve(context.Background(), nfold.Problem{
		A:     [][]int{{1, 1}},
		Total: lp.Ints(9e9, 7e9),
		Types: []nfold.Type{
			{Count: big.NewInt(2.5e9), RHS: lp.Ints(4), Min: lp.Ints(0, 0), Cost: lp.Ints(0, 3)},
			{Count: big.NewInt(5e8), RHS: lp.Ints(12), Min: lp.Ints(0, 0), Max: lp.Ints(12, 6)},
		},
	})
	if err != nil {
		log.Fatal(err)
	}
	for k, name := range []string{"bags", "boxes"} {
		for _, term := range s.Types[k] {
			fmt.Println(term.Count, name, "of", term.Point)
		}
	}
	fmt.Println("cost", s.Cost)
	// Unordered output:
	// 1000000000 bags of [3 1]
	// 1500000000 bags of [2 2]
	// 500000000 boxes of [6 6]
	// cost 12000000000
}

func ExampleVerify() {
	p := nfold.Problem{
		A:     [][]int{{1, 1}},
		Total: lp.Ints(25, 15),
		Types: []nfold.Type{{Count: big.NewInt(10), RHS: lp.Ints(4), Cost: lp.Ints(0, 3)}},
	}
	s := &nfold.Solution{
		Types: [][]monoid.Term{{
			{Count: big.NewInt(5), Point: lp.Ints(3, 1)},
			{Count: big.NewInt(5), Point: lp.Ints(2, 2)},
		}},
		Cost: big.NewInt(45),
	}
	fmt.Println(nfold.Verify(p, s))

	s.Cost = big.NewInt(44)
	fmt.Println(nfold.Verify(p, s))
	// Output:
	// <nil>
	// nfold: the solution costs 45, but its Cost is 44
}

// A program with a terminal would redraw a line for each report. This one keeps
// the last, since the phases before it depend on the problem.
func ExampleWithProgress() {
	p := nfold.Problem{
		A:     [][]int{{1, 1}},
		Total: lp.Ints(25, 15),
		Types: []nfold.Type{{Count: big.NewInt(10), RHS: lp.Ints(4)}},
	}
	var line string
	_, err := nfold.Solve(context.Background(), p, nfold.WithProgress(func(at nfold.Progress) {
		line = fmt.Sprintf("%s: %d of %d", at.Phase, at.Done, at.Total)
	}))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(line)
	// Output: verify: 1 of 1
}

// Each of a billion shifts has 8 hours to give to chairs and tables. The linking row
// asks for so much revenue in all, at 3 for an hour on chairs and 5 for one on tables.
func ExampleProblem_link() {
	s, err := nfold.Solve(context.Background(), nfold.Problem{
		A:     [][]int{{1, 1}},
		Link:  [][]int{{3, 5}},
		Total: lp.Ints(29e9),
		Types: []nfold.Type{{Count: big.NewInt(1e9), RHS: lp.Ints(8), Min: lp.Ints(0, 0)}},
	})
	if err != nil {
		log.Fatal(err)
	}
	for _, term := range s.Types[0] {
		fmt.Println(term.Count, "shifts of", term.Point)
	}
	// Unordered output:
	// 500000000 shifts of [6 2]
	// 500000000 shifts of [5 3]
}

// A billion bars of length 12 are each cut, without waste, into pieces of 2 and of 3.
func ExampleWithAnyMatrix() {
	p := nfold.Problem{
		A:     [][]int{{2, 3}},
		Total: lp.Ints(4.5e9, 1e9),
		Types: []nfold.Type{{Count: big.NewInt(1e9), RHS: lp.Ints(12), Min: lp.Ints(0, 0), Max: lp.Ints(6, 3)}},
	}
	s, err := nfold.Solve(context.Background(), p, nfold.WithAnyMatrix())
	if err != nil {
		log.Fatal(err)
	}
	for _, term := range s.Types[0] {
		fmt.Println(term.Count, "bars give", term.Point)
	}
	// Unordered output:
	// 500000000 bars give [6 0]
	// 500000000 bars give [3 2]
}

func ExampleWithGap() {
	p := nfold.Problem{
		A:     [][]int{{1, 1}},
		Total: lp.Ints(25, 15),
		Types: []nfold.Type{
			{Count: big.NewInt(5), RHS: lp.Ints(4), Min: lp.Ints(0, 0), Cost: lp.Ints(100, 103)},
			{Count: big.NewInt(5), RHS: lp.Ints(4), Min: lp.Ints(0, 0), Cost: lp.Ints(100, 101)},
		},
	}
	s, err := nfold.Solve(context.Background(), p, nfold.WithGap(big.NewRat(1, 100)))
	if err != nil {
		log.Fatal(err)
	}
	bound := s.Bound
	if bound == nil { // the cost is proved least
		bound = s.Cost
	}
	fmt.Println("within 1%:", 100*(s.Cost.Int64()-bound.Int64()) <= s.Cost.Int64())
	// Output: within 1%: true
}

func ExampleWithProof() {
	// Each of five bricks is (1, 0) or (0, 1), so they cannot add up to (4, 2).
	p := nfold.Problem{
		A:     [][]int{{1, 1}},
		Total: lp.Ints(4, 2),
		Types: []nfold.Type{{Count: big.NewInt(5), RHS: lp.Ints(1), Min: lp.Ints(0, 0)}},
	}
	_, err := nfold.Solve(context.Background(), p, nfold.WithProof(os.Stdout))
	fmt.Println(err)
	// Output:
	// VER 1.1
	// VAR 2
	// Types[0].Point[0]
	// Types[0].Point[1]
	// INT 2
	// 0
	// 1
	// OBJ min 0
	// CON 5 2
	// Types[0].Point[0].min G 0 1 0 1
	// Types[0].Point[1].min G 0 1 1 1
	// Total[0] E 4 1 0 1
	// Total[1] E 2 1 1 1
	// Types[0].RHS[0] E 5 2 0 1 1 1
	// RTP infeas
	// SOL 0
	// DER 2
	// d5 G 1 0 { lin 3 2 1 3 1 4 -1 } -1
	// Claim G 1 0 { lin 1 5 1 } -1
	// nfold: A[0] times Total is 6, but RHS[0] adds up to 5 over all bricks
}
