package vipr

import (
	"fmt"
	"io"
	"math/big"
	"strconv"

	"github.com/unimod/unimod/internal/num"
	"github.com/unimod/unimod/internal/sparse"
)

// chunkBytes is how much text is gathered for one call of Write.
const chunkBytes = 1 << 16

// A Claim is what a certificate says of its program.
type Claim struct {
	Feasible    bool
	Solution    []num.Int // by variable
	Cost, Bound num.Int   // of that, and the least of any; times Scale
}

// Write writes the certificate of a claim, and stops the meter if that fails. The proof is a
// contradiction, or a lower bound on Cost. A feasible program without costs needs none.
func (p *Program) Write(to io.Writer, claim Claim, proof *Constraint) {
	w := &writer{Program: p, to: to}
	w.writeProgram()
	w.writeClaim(claim)
	if proof == nil {
		w.word("DER 0").endLine().flush()
		return
	}
	steps := w.order(nil, proof)
	w.word("DER").index(len(steps) + 1).endLine()
	for _, c := range steps {
		w.writeStep(c)
	}
	// Checkers want the claim in the last line, and know the objective there by its keyword alone.
	if claim.Feasible {
		w.word("Claim G").fraction(claim.Bound, p.Scale).word("OBJ { lin 1").index(proof.number-1).fraction(num.One, p.Scale)
	} else {
		w.word("Claim G 1 0 { lin 1").index(proof.number-1).fraction(num.One, proof.RHS)
	}
	w.word("} -1").endLine().flush()
}

// A writer writes words, each followed by a space or the end of its line.
type writer struct {
	*Program
	to       io.Writer
	text     []byte
	numbered int // constraints
	scratch  big.Int
}

func (w *writer) writeProgram() {
	w.word("VER 1.1\nVAR").index(len(w.Variables)).endLine()
	for _, name := range w.variableNames {
		w.text = name.appendTo(w.text)
		w.word("").endLine()
	}
	w.word("INT").index(len(w.Variables)).endLine()
	for j := range w.Variables {
		w.index(j).endLine()
	}
	w.word("OBJ min").form(w.Cost, w.Scale).endLine()

	number := func(_ *label, _ string, c *Constraint) { w.number(c) }
	w.eachStated(w.Variables, w.variableNames, number)
	bounds := w.numbered
	w.eachStated(w.Rows, w.rowNames, number)
	w.word("CON").index(w.numbered).index(bounds).endLine()
	write := func(name *label, suffix string, c *Constraint) {
		w.text = name.appendTo(w.text)
		w.word(suffix).constraint(c, c.form).endLine()
	}
	w.eachStated(w.Variables, w.variableNames, write)
	w.eachStated(w.Rows, w.rowNames, write)
}

// eachStated calls do for the constraints of some ranges, with the two parts of their names.
func (w *writer) eachStated(ranges []Range, names []label, do func(name *label, suffix string, c *Constraint)) {
	for i, r := range ranges {
		if w.meter.Spend(10); r.Min != nil && r.Min == r.Max {
			do(&names[i], "", r.Min)
			continue
		}
		if r.Min != nil {
			do(&names[i], ".min", r.Min)
		}
		if r.Max != nil {
			do(&names[i], ".max", r.Max)
		}
	}
}

func (w *writer) writeClaim(claim Claim) {
	if !claim.Feasible {
		w.word("RTP infeas\nSOL 0").endLine()
		return
	}
	if w.word("RTP range"); len(w.Cost) == 0 {
		w.word("-inf") // a claim that 0 is at least 0 trips some checkers
	} else {
		w.fraction(claim.Bound, w.Scale)
	}
	w.fraction(claim.Cost, w.Scale).endLine()
	w.word("SOL 1\nSolution").form(FormOf(w.meter, claim.Solution), num.One).endLine()
}

func (w *writer) number(c *Constraint) {
	w.numbered++
	c.number = w.numbered
}

// order appends c to the steps, after all that it rests on.
func (w *writer) order(steps []*Constraint, c *Constraint) []*Constraint {
	w.meter.Spend(4)
	if c.number > 0 {
		return steps
	}
	for _, t := range c.reason.terms {
		steps = w.order(steps, t.Constraint)
	}
	w.number(c)
	return append(steps, c)
}

func (w *writer) writeStep(c *Constraint) {
	r, form := c.reason, c.form
	if len(r.rest) > 0 {
		multiples := make(Form, len(r.rest))
		for i, t := range r.rest {
			multiples[i] = sparse.Entry[num.Int]{At: i, Value: t.Times.Neg()}
		}
		form = Combine(w.meter, multiples, func(i int) Form { return r.rest[i].form })
	}
	w.text = append(w.text, 'd')
	w.index(c.number-1).constraint(c, form).word("{").word(r.rule)
	combines := !r.divisor.IsZero()
	if combines {
		w.index(len(r.terms))
	}
	for _, t := range r.terms {
		if w.index(t.number - 1); combines {
			w.fraction(t.Times, r.divisor)
		}
	}
	w.word("} -1").endLine()
}

func (w *writer) constraint(c *Constraint, form Form) *writer {
	w.text = append(w.text, byte(c.sense), ' ')
	return w.value(c.RHS).form(form, num.One)
}

func (w *writer) form(f Form, divisor num.Int) *writer {
	w.index(len(f))
	for _, e := range f {
		w.index(e.At).fraction(e.Value, divisor)
	}
	return w
}

// fraction writes a/b in lowest terms.
func (w *writer) fraction(a, b num.Int) *writer {
	if b.Eq(num.One) {
		return w.value(a)
	}
	w.meter.Long(a.BitLen() + b.BitLen())
	common := num.GCD(a, b).Mul(num.Of(b.Sign()))
	if w.value(a.Quo(common)); !common.Eq(b) {
		w.text[len(w.text)-1] = '/'
		w.value(b.Quo(common))
	}
	return w
}

func (w *writer) value(v num.Int) *writer {
	if word, short := v.Word(); short {
		w.text = strconv.AppendInt(w.text, word, 10)
	} else {
		w.meter.Long(v.BitLen())
		w.text = v.View(&w.scratch).Append(w.text, 10)
	}
	return w.word("")
}

func (w *writer) index(i int) *writer { return w.value(num.Of(i)) }

// word first hands on the text, if there is enough.
func (w *writer) word(s string) *writer {
	if w.meter.Spend(10); len(w.text) >= chunkBytes {
		w.flush()
	}
	w.text = append(append(w.text, s...), ' ')
	return w
}

func (w *writer) endLine() *writer {
	w.text[len(w.text)-1] = '\n'
	return w
}

func (w *writer) flush() {
	w.meter.Poll()
	n, err := w.to.Write(w.text)
	if err == nil && n < len(w.text) {
		err = io.ErrShortWrite
	}
	if err != nil {
		w.meter.Stop(fmt.Errorf("writing the certificate: %w", err))
	}
	w.text = w.text[:0]
}
