package nfold

import (
	"fmt"
	"math/big"

	"github.com/unimod/unimod/internal/engine/audit"
	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/limit"
	"github.com/unimod/unimod/internal/sparse"
)

// view returns p as package audit reads it. It stops m if a matrix is malformed.
func (p Problem) view(m *halt.Meter) *audit.Problem {
	d, source := p.dim()
	matrix := func(name string, rows [][]int) *sparse.Matrix {
		m.Stop(limit.Size(name, len(rows), d))
		for i, row := range rows {
			if len(row) != d {
				m.Stop(fault.Invalid("%s[%d] has %d entries, but %s has %d", name, i, len(row), source, d))
			}
		}
		return sparse.FromDense(m, rows, d)
	}
	view := &audit.Problem{
		Names: audit.Names{ProblemName: "problem", TotalName: "Total", TypesName: "Types", PointName: "Point", SumNames: [2]string{"RHS"}},
		A:     matrix("A", p.A),
		Total: oneRow(nil, p.Total),
		Types: len(p.Types),
		Type: func(k int, to *audit.Type) {
			from := &p.Types[k]
			to.Count, to.Sums[0] = from.Count, from.RHS
			to.Min, to.Max, to.Cost = oneRow(to.Min, from.Min), oneRow(to.Max, from.Max), oneRow(to.Cost, from.Cost)
		},
	}
	if p.linked() {
		if len(p.Link) != len(p.Total) {
			m.Stop(fault.Invalid("Link has %d rows, but Total has %d entries", len(p.Link), len(p.Total)))
		}
		view.Link = matrix("Link", p.Link)
	}
	return view
}

// linked reports whether Link is set. An empty one beside a Total is not.
func (p Problem) linked() bool { return len(p.Link) > 0 || p.Link != nil && len(p.Total) == 0 }

// dim returns the number of entries of a brick, and the name of the field that tells it.
func (p Problem) dim() (int, string) {
	switch {
	case !p.linked():
		return len(p.Total), "Total"
	case len(p.A) > 0:
		return len(p.A[0]), "A[0]"
	case len(p.Link) > 0:
		return len(p.Link[0]), "Link[0]"
	}
	for k, t := range p.Types {
		if d := max(len(t.Min), len(t.Max), len(t.Cost)); d > 0 {
			return d, fmt.Sprintf("Types[%d]", k)
		}
	}
	return 0, ""
}

func oneRow(scratch [][]*big.Int, row []*big.Int) [][]*big.Int { return append(scratch[:0], row) }
