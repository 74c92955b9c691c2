package vipr

import (
	"slices"
	"strconv"
	"strings"

	"github.com/unimod/unimod/internal/halt"
	"github.com/unimod/unimod/internal/num"
)

// A certificate without branches takes about lineBytes of memory for each variable and row, and
// entryBytes for each entry of a row.
const lineBytes, entryBytes = 512, 64

// slabSize is how many stated constraints are allocated at once.
const slabSize = 256

// A Range is a form with the constraints that bound it. A missing one is nil.
type Range struct {
	Form     Form
	Min, Max *Constraint
}

// Ends returns the values of the bounds, with an infinity for a missing one.
func (r *Range) Ends() (lo, hi num.Int) {
	lo, hi = num.NegInf, num.Inf
	if r.Min != nil {
		lo = r.Min.RHS
	}
	if r.Max != nil {
		hi = r.Max.RHS
	}
	return lo, hi
}

// A Program is the integer program that a certificate is about: minimise Cost / Scale.
type Program struct {
	Variables, Rows []Range
	Cost            Form
	Scale           num.Int

	meter                   *halt.Meter
	variableNames, rowNames []label
	units                   Form // holds the forms of the variables
	slab                    []Constraint
}

// NewProgram returns an empty program with room for so many variables and rows. The entries of all rows may be an estimate.
func NewProgram(m *halt.Meter, variables, rows int, entries float64) *Program {
	m.ReserveBytes("the certificate", lineBytes*(float64(variables)+float64(rows))+entryBytes*entries)
	return &Program{
		Variables: make([]Range, 0, variables), Rows: make([]Range, 0, rows), Cost: make(Form, 0, variables), Scale: num.One,
		meter: m, variableNames: make([]label, 0, variables), rowNames: make([]label, 0, rows), units: make(Form, 0, variables),
	}
}

// AddVariable adds an integer variable, and returns its number. Each # in the name stands for one of up to
// three indices. A name must be a single word that no other variable or row has.
func (p *Program) AddVariable(lo, hi, cost num.Int, name string, indices ...int) int {
	j := len(p.Variables)
	p.units.Append(j, num.One)
	p.Variables, p.variableNames = append(p.Variables, p.newRange(p.units[j:j+1:j+1], lo, hi)), append(p.variableNames, labelOf(name, indices))
	if !cost.IsZero() {
		p.Cost.Append(j, cost)
	}
	return j
}

// AddRow adds a row with a copy of the form. It is named as a variable is.
func (p *Program) AddRow(form Form, lo, hi num.Int, name string, indices ...int) {
	p.Rows, p.rowNames = append(p.Rows, p.newRange(slices.Clone(form), lo, hi)), append(p.rowNames, labelOf(name, indices))
}

func (p *Program) newRange(form Form, lo, hi num.Int) Range {
	p.meter.Spend(50 + 4*len(form))
	if lo.Eq(hi) {
		both := p.state(form, equal, lo)
		return Range{form, both, both}
	}
	return Range{form, p.state(form, atLeast, lo), p.state(form, atMost, hi)}
}

// state returns a stated constraint, or nil if rhs is infinite.
func (p *Program) state(form Form, s sense, rhs num.Int) *Constraint {
	if rhs.IsInf() {
		return nil
	}
	if len(p.slab) == cap(p.slab) {
		p.slab = make([]Constraint, 0, slabSize)
	}
	p.slab = append(p.slab, Constraint{RHS: rhs, form: form, sense: s})
	return &p.slab[len(p.slab)-1]
}

// A label is a name that is yet to be spelled out.
type label struct {
	pattern string
	indices [3]int32
}

func labelOf(pattern string, indices []int) label {
	l := label{pattern: pattern}
	for k, i := range indices {
		l.indices[k] = int32(i)
	}
	return l
}

func (l *label) appendTo(text []byte) []byte {
	for rest, k := l.pattern, 0; ; k++ {
		before, after, found := strings.Cut(rest, "#")
		if text = append(text, before...); !found {
			return text
		}
		text, rest = strconv.AppendInt(text, int64(l.indices[k]), 10), after
	}
}
