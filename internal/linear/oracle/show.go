package oracle

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/unimod/unimod/internal/linear/frac"
	"github.com/unimod/unimod/internal/linear/simplex"
	"github.com/unimod/unimod/internal/num"
)

// shown is the number of entries after which a vector in a message is cut short.
const shown = 12

// Show returns x for a message.
func (p *Polyhedron) Show(x Point) string {
	prefix, den := "", x.Weight()
	if den.IsZero() {
		prefix, den = "the direction ", num.One
	}
	var parts []string
	for _, a := range x[:min(p.dim, shown)] {
		parts = append(parts, p.fraction(a, den))
	}
	if p.dim > shown {
		parts = append(parts, "...")
	}
	return prefix + "(" + strings.Join(parts, ", ") + ")"
}

// LastRow returns the oracle's latest row for a message.
func (p *Polyhedron) LastRow() string { return p.showRow(p.Rows[len(p.Rows)-1]) }

func (p *Polyhedron) showRow(row simplex.Row) string {
	var terms []string
	for _, e := range row.Entries[:min(len(row.Entries), shown)] {
		terms = append(terms, fmt.Sprintf("%s*x[%d]", p.fraction(e.Value, row.Scale), e.At))
	}
	if len(row.Entries) == 0 {
		terms = append(terms, "0")
	} else if len(row.Entries) > shown {
		terms = append(terms, "...")
	}
	text := strings.NewReplacer("+ -1*", "- ", "+ -", "- ", "+ 1*", "+ ").Replace("+ " + strings.Join(terms, " + "))
	text = strings.TrimPrefix(text, "+ ")
	if !row.Min.IsInf() {
		text = p.fraction(row.Min, row.Scale) + " <= " + text
	}
	if !row.Max.IsInf() {
		text += " <= " + p.fraction(row.Max, row.Scale)
	}
	return text
}

func (p *Polyhedron) fraction(a, b num.Int) string {
	return frac.Text(p.meter, frac.SetRat(p.meter, new(big.Rat), a, b))
}
