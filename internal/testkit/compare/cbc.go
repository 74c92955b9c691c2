package compare

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math/big"
	"os"
	"path/filepath"
	"strings"
	"time"
)

// driveCBC takes the verdict from CBC's text file, but the values from its binary
// one, since the text keeps only 8 digits.
func driveCBC(q *program, dir string, limit time.Duration) ([]*big.Int, time.Duration, error) {
	if err := put(dir, "in.lp", formatLP(q)); err != nil {
		return nil, 0, err
	}
	_, elapsed, err := run(dir, limit, "cbc", "in.lp", "ratio", "0", "solve", "solution", "out.txt", "saveSolution", "out.bin")
	if err != nil {
		return nil, 0, err
	}
	text, textErr := os.ReadFile(filepath.Join(dir, "out.txt"))
	saved, savedErr := os.ReadFile(filepath.Join(dir, "out.bin"))
	if err := errors.Join(textErr, savedErr); err != nil {
		return nil, 0, err
	}
	x, err := parseCBC(string(text), saved)
	return x, elapsed, err
}

// formatLP writes q in the LP format. The objective names every variable, so that
// a peer numbers them as q does. Each term has a line, as lines must be short.
func formatLP(q *program) []byte {
	b := []byte("Minimize\ncost:\n")
	for j, c := range q.columns {
		b = fmt.Appendf(b, " %+d x%d\n", c.cost.Big(), j)
	}
	b = append(b, "Subject To\n"...)
	for i, r := range q.rows {
		b = fmt.Appendf(b, "r%d:", i)
		for _, e := range r.terms {
			b = fmt.Appendf(b, " %+d x%d\n", e.Value, e.At)
		}
		b = fmt.Appendf(b, " %s %v\n", r.relation, r.rhs)
	}
	b = append(b, "Bounds\n"...)
	for j, c := range q.columns {
		if c.min.Sign() > 0 {
			b = fmt.Appendf(b, " x%d >= %v\n", j, c.min)
		}
		if !c.max.IsInf() {
			b = fmt.Appendf(b, " x%d <= %v\n", j, c.max)
		}
	}
	b = append(b, "General\n"...)
	for j := range q.columns {
		b = fmt.Appendf(b, " x%d\n", j)
	}
	return append(b, "End\n"...)
}

// parseCBC returns the values in a saved solution, rounded to integers. The file
// holds the numbers of rows and of columns as int32, and then as float64 the cost,
// the values and duals of the rows, and those of the columns.
func parseCBC(text string, saved []byte) ([]*big.Int, error) {
	switch verdict, _, _ := strings.Cut(text, " - "); verdict {
	case "Infeasible", "Integer infeasible":
		return nil, nil
	case "Optimal":
	default:
		return nil, noVerdict(text)
	}
	var size struct{ Rows, Cols uint32 }
	header, err := binary.Decode(saved, binary.NativeEndian, &size)
	numbers := make([]float64, (len(saved)-header)/8)
	if err != nil || int64(len(numbers)) != 1+2*int64(size.Rows)+2*int64(size.Cols) {
		return nil, fmt.Errorf("%d bytes are not a saved solution", len(saved))
	}
	if _, err := binary.Decode(saved[header:], binary.NativeEndian, numbers); err != nil {
		return nil, err
	}
	return nearestIntegers(numbers[1+2*size.Rows:][:size.Cols])
}
