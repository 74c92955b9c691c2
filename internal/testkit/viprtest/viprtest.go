// Package viprtest checks certificates in the VIPR 1.1 format. It imports nothing of the library.
//
// It is stricter than the format: it takes minimisation only, wants every name to be unique, and
// refuses the rules sol, weak and incomplete.
package viprtest

import (
	"errors"
	"fmt"
	"maps"
	"math/big"
	"strconv"
	"strings"
)

// A Certificate is what a text has been found to prove.
type Certificate struct {
	Variables    []string
	Objective    Form
	Stated       map[string]Constraint // by name
	Infeasible   bool
	Lower, Upper *big.Rat // of the least cost; nil is no bound
	Solution     Form     // the cheapest that is listed
	Steps        int
	Branches     int // the steps that join two
}

// A Form maps the numbers of variables to values other than 0.
type Form map[int]*big.Rat

// A Constraint says that Form - RHS is 0, or else has the sign of Sense.
type Constraint struct {
	Form  Form
	Sense int
	RHS   *big.Rat

	assumed map[int]bool
}

// String says what is proved.
func (c *Certificate) String() string {
	switch {
	case c.Infeasible:
		return "infeasible"
	case len(c.Objective) == 0 && c.Solution != nil:
		return "feasible"
	}
	end := func(v *big.Rat, missing string) string {
		if v == nil {
			return missing
		}
		return v.RatString()
	}
	return fmt.Sprintf("the least cost is from %s to %s", end(c.Lower, "-inf"), end(c.Upper, "inf"))
}

// Check returns what a certificate proves, or its first fault.
func Check(text string) (c *Certificate, err error) {
	r := &reader{words: strings.Fields(text), integer: map[int]bool{}, names: map[string]bool{}}
	defer func() {
		switch f := recover().(type) {
		case nil:
		case fault:
			c, err = nil, fmt.Errorf("at %s: %s", r.at, string(f))
		default:
			panic(f)
		}
	}()
	if strings.Contains(text, "%") {
		return nil, errors.New("comments are not read")
	}
	r.readProgram()
	r.readClaim()
	r.readDerivations()
	return &r.Certificate, nil
}

type fault string

func require(holds bool, complaint string) {
	if !holds {
		panic(fault(complaint))
	}
}

type reader struct {
	Certificate
	words   []string
	at      string // the last keyword or name
	integer map[int]bool
	names   map[string]bool
	known   []Constraint
}

func (r *reader) word() string {
	require(len(r.words) > 0, "the text ends")
	w := r.words[0]
	r.words = r.words[1:]
	return w
}

// skip reads the next word if it is the given one.
func (r *reader) skip(word string) bool {
	found := len(r.words) > 0 && r.words[0] == word
	if found {
		r.word()
	}
	return found
}

func (r *reader) expect(words ...string) {
	for _, w := range words {
		require(r.skip(w), w+" is missing")
	}
}

func (r *reader) index(limit int) int {
	i, err := strconv.Atoi(r.word())
	require(err == nil && 0 <= i && i < limit, "an index is out of range")
	return i
}

func (r *reader) count() int { return r.index(len(r.words)) }

func (r *reader) value() *big.Rat {
	w := r.word()
	v, ok := new(big.Rat).SetString(w)
	require(ok && v.RatString() == w, w+" is no fraction in lowest terms")
	return v
}

func (r *reader) form(limit int) Form {
	f := Form{}
	for range r.count() {
		i, v := r.index(limit), r.value()
		require(f[i] == nil && v.Sign() != 0, "an entry is 0 or comes twice")
		f[i] = v
	}
	return f
}

func (r *reader) constraint() (name string, c Constraint) {
	r.at = r.word()
	require(!r.names[r.at], "the name is taken")
	r.names[r.at] = true
	sense, ok := map[string]int{"L": -1, "E": 0, "G": 1}[r.word()]
	require(ok, "the sense is unknown")
	c = Constraint{Sense: sense, RHS: r.value(), Form: r.Objective}
	if !r.skip("OBJ") {
		c.Form = r.form(len(r.Variables))
	}
	return r.at, c
}

func (r *reader) readProgram() {
	r.at = "the start"
	r.expect("VER", "1.1", "VAR")
	seen := map[string]bool{}
	for range r.count() {
		name := r.word()
		require(!seen[name], "two variables are called "+name)
		r.Variables, seen[name] = append(r.Variables, name), true
	}
	r.expect("INT")
	for range r.count() {
		r.integer[r.index(len(r.Variables))] = true
	}
	r.expect("OBJ", "min")
	r.Objective, r.Stated = r.form(len(r.Variables)), map[string]Constraint{}
	r.expect("CON")
	all := r.count()
	bounds := r.index(all + 1)
	for i := range all {
		name, c := r.constraint()
		require(i >= bounds || len(c.Form) == 1, "it is no bound")
		r.Stated[name], r.known = c, append(r.known, c)
	}
}

func (r *reader) readClaim() {
	r.at = "the claim"
	r.expect("RTP")
	if r.Infeasible = r.skip("infeas"); !r.Infeasible {
		if r.expect("range"); !r.skip("-inf") {
			r.Lower = r.value()
		}
		if !r.skip("inf") {
			r.Upper = r.value()
		}
	}
	r.expect("SOL")
	for range r.count() {
		r.at = r.word()
		x := r.form(len(r.Variables))
		require(r.whole(x), "it is not whole")
		for _, c := range r.known {
			require(c.Holds(x), "it violates a constraint")
		}
		if r.Solution == nil || r.Objective.At(x).Cmp(r.Objective.At(r.Solution)) < 0 {
			r.Solution = x
		}
	}
	require(r.Upper == nil || r.Solution != nil && r.Objective.At(r.Solution).Cmp(r.Upper) <= 0, "no solution is that cheap")
}

func (r *reader) readDerivations() {
	r.expect("DER")
	r.Steps = r.count()
	for range r.Steps {
		_, c := r.constraint()
		r.expect("{")
		switch rule := r.word(); rule {
		case "asm":
			c.assumed = map[int]bool{len(r.known): true}
		case "uns":
			c.assumed = r.unsplit(c)
		default:
			require(rule == "lin" || rule == "rnd", "the rule is unknown")
			sum := r.combination(rule == "rnd")
			require(sum.implies(c), "it does not follow")
			c.assumed = sum.assumed
		}
		r.expect("}", "-1")
		r.known = append(r.known, c)
	}
	require(len(r.words) == 0, "more follows the last step")
	claim := Constraint{Form: r.Objective, Sense: 1, RHS: r.Lower}
	if r.Infeasible {
		claim = Constraint{Sense: 1, RHS: big.NewRat(1, 1)}
	}
	if claim.RHS != nil {
		require(r.Steps > 0, "nothing is derived")
		last := r.known[len(r.known)-1]
		require(last.implies(claim), "the last step is not the claim")
		require(len(last.assumed) == 0, "the claim rests on an assumption")
	}
}

// combination reads multipliers, and returns the sum that they give.
func (r *reader) combination(rounded bool) Constraint {
	sum := Constraint{Form: Form{}, RHS: new(big.Rat), assumed: map[int]bool{}}
	product := new(big.Rat)
	for i, times := range r.form(len(r.known)) {
		c := r.known[i]
		if sense := c.Sense * times.Sign(); sense != 0 {
			require(sum.Sense != -sense, "inequalities are added against each other")
			sum.Sense = sense
		}
		for j, a := range c.Form {
			if sum.Form[j] == nil {
				sum.Form[j] = new(big.Rat)
			}
			if sum.Form[j].Add(sum.Form[j], product.Mul(a, times)).Sign() == 0 {
				delete(sum.Form, j)
			}
		}
		sum.RHS.Add(sum.RHS, product.Mul(c.RHS, times))
		maps.Copy(sum.assumed, c.assumed)
	}
	if rounded {
		require(sum.Sense != 0 && r.whole(sum.Form), "it cannot be rounded")
		if !sum.RHS.IsInt() {
			floor := new(big.Int).Div(sum.RHS.Num(), sum.RHS.Denom())
			sum.RHS.SetInt(floor.Add(floor, big.NewInt(int64(max(sum.Sense, 0)))))
		}
	}
	return sum
}

// unsplit reads the two branches that are to give c, and returns the assumptions that are left.
func (r *reader) unsplit(c Constraint) map[int]bool {
	r.Branches++
	left := map[int]bool{}
	var sides [2]Constraint
	for side := range sides {
		result, assumption := r.known[r.index(len(r.known))], r.index(len(r.known))
		require(result.implies(c), "a branch does not give it")
		for i := range result.assumed {
			if i != assumption {
				left[i] = true
			}
		}
		sides[side] = r.known[assumption]
	}
	a, b := sides[0], sides[1]
	adjacent := a.RHS.IsInt() && new(big.Rat).Sub(a.RHS, b.RHS).Cmp(big.NewRat(int64(a.Sense), 1)) == 0
	require(a.Sense*b.Sense == -1 && adjacent && a.Form.equal(b.Form) && r.whole(a.Form), "the branches miss some points")
	return left
}

// whole reports whether f has integer entries, on integer variables.
func (r *reader) whole(f Form) bool {
	for j, a := range f {
		if !r.integer[j] || !a.IsInt() {
			return false
		}
	}
	return true
}

// At returns the value of f at a point.
func (f Form) At(x Form) *big.Rat {
	sum := new(big.Rat)
	for j, a := range f {
		if x[j] != nil {
			sum.Add(sum, new(big.Rat).Mul(a, x[j]))
		}
	}
	return sum
}

func (f Form) equal(g Form) bool {
	return maps.EqualFunc(f, g, func(a, b *big.Rat) bool { return a.Cmp(b) == 0 })
}

// Holds reports whether a point satisfies c.
func (c Constraint) Holds(x Form) bool {
	order := c.Form.At(x).Cmp(c.RHS)
	return order == 0 || order == c.Sense
}

func (c Constraint) implies(d Constraint) bool {
	if len(c.Form) == 0 && !c.Holds(nil) {
		return true
	}
	order := c.RHS.Cmp(d.RHS)
	return c.Form.equal(d.Form) && (c.Sense == 0 || c.Sense == d.Sense) && (order == 0 || order == d.Sense)
}
