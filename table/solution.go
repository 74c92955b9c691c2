package table

import (
	"math/big"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/text"
)

// A Solution is a table: the blocks of the first type, then those of the second,
// and so on. Each number in it is the caller's own.
type Solution struct {
	Types [][]Block // for each type, at most one block more than a layer has cells
	Cost  *big.Int
	Bound *big.Int `json:",omitempty"` // nil if Cost is proved least; otherwise no table costs less
}

// A Block is Count copies of Layer.
type Block struct {
	Count *big.Int
	Layer [][]*big.Int
}

// Layer returns layer k of the whole table, counting from 0. The result is the
// Layer of a block of s, not a copy.
func (s *Solution) Layer(k *big.Int) ([][]*big.Int, error) {
	if s == nil || k == nil {
		return nil, fault.Invalid("table: Layer needs a solution and a number, not nil")
	}
	want, seen := num.FromBig(k), num.Int{}
	for t, blocks := range s.Types {
		for i, b := range blocks {
			if b.Count == nil || b.Count.Sign() < 0 {
				return nil, fault.Invalid("table: the solution's Types[%d][%d]: Count is %v", t, i, b.Count)
			}
			seen = seen.Add(num.FromBig(b.Count))
			if k.Sign() >= 0 && want.Less(seen) {
				return b.Layer, nil
			}
		}
	}
	return nil, fault.Invalid("table: there is no layer %s in a table of %s, counting from 0", text.Number(want), text.Plural(text.Number(seen), "layer"))
}

// String shows the blocks as aligned matrices, the cost unless it is 0, and any Bound.
// Of a large table it shows the beginning, and says how much it leaves out.
func (s *Solution) String() string {
	if s == nil {
		return "<nil>"
	}
	return text.Listing(s.Types, func(b Block) text.Block { return text.Block{Count: b.Count, Matrix: b.Layer} }, "layer", s.Cost, s.Bound)
}
