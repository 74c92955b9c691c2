// Certificate proves that a table with 6·(10^100 + 1) layers does not exist, though one with fractions
// does. It writes the proof to a file, and has viprchk check it if that is on the PATH.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"math/big"
	"os"
	"os/exec"
	"slices"

	"github.com/unimod/unimod/lp"
	"github.com/unimod/unimod/nfold"
	"github.com/unimod/unimod/table"
)

func main() {
	file, err := os.CreateTemp("", "table-*.vipr")
	if err != nil {
		log.Fatal(err)
	}
	reason, err := refute(context.Background(), file)
	if err := errors.Join(err, file.Close()); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("There is no table: %s.\nThe certificate is in %s.\n", reason, file.Name())

	checker := exec.Command("viprchk", file.Name())
	checker.Stdout, checker.Stderr = os.Stdout, os.Stderr
	if err := checker.Run(); errors.Is(err, exec.ErrNotFound) {
		fmt.Println("To check it, install viprchk from https://github.com/scipopt/vipr.")
	} else if err != nil {
		log.Fatal(err)
	}
}

// refute writes the certificate that the table does not exist, and returns the reason in words.
func refute(ctx context.Context, certificate io.Writer) (string, error) {
	_, err := table.Solve(ctx, vlach(), nfold.WithProof(certificate))
	if no := new(lp.InfeasibleError); errors.As(err, &no) {
		return no.Reason, nil // and the certificate is complete
	}
	return "", errors.Join(errors.New("the table is not refuted"), err)
}

// vlach returns Vlach's 3×4×6 table with each layer repeated an odd number of times. A layer has
// a 1 in two rows and two columns, which leaves it two ways. Total wants half of each type in each way.
func vlach() table.Problem {
	n := new(big.Int).Exp(big.NewInt(10), big.NewInt(100), nil)
	n.Add(n, big.NewInt(1))
	p := table.Problem{Total: slices.Repeat([][]*big.Int{{n, n, n, n}}, 3)}
	for _, sums := range [][2][]int64{
		{{0, 1, 1}, {1, 1, 0, 0}}, {{0, 1, 1}, {0, 0, 1, 1}},
		{{1, 0, 1}, {1, 0, 1, 0}}, {{1, 0, 1}, {0, 1, 0, 1}},
		{{1, 1, 0}, {1, 0, 0, 1}}, {{1, 1, 0}, {0, 1, 1, 0}},
	} {
		p.Types = append(p.Types, table.Type{Count: n, RowSums: lp.Ints(sums[0]...), ColSums: lp.Ints(sums[1]...)})
	}
	return p
}
