package calltest

import (
	"errors"
	"fmt"
	"io"
	"math/big"
	"reflect"
	"strings"

	"github.com/unimod/unimod/internal/fault"
	"github.com/unimod/unimod/internal/testkit/viprtest"
)

// ErrUncertified is the error of [Certified] for a solve that its certificate does not bear out.
var ErrUncertified = errors.New("the certificate is wrong")

// Certified runs a solve that writes its certificate to w. It returns what that returns, if the certificate
// proves just that: the "no", or the Cost and the Bound of the solution. Other errors need no certificate.
func Certified[Solution any](solve func(w io.Writer) (*Solution, error)) (*Solution, error) {
	var text strings.Builder
	s, err := solve(&text)
	if err != nil && !errors.Is(err, fault.ErrInfeasible) {
		return s, err
	}
	c, flaw := viprtest.Check(text.String())
	if flaw != nil {
		return nil, fmt.Errorf("%w: %w", ErrUncertified, flaw)
	}
	want := "infeasible"
	if s != nil {
		cost, bound := rationalField(s, "Cost"), rationalField(s, "Bound")
		if bound == "" {
			bound = cost
		}
		if want = "the least cost is from " + bound + " to " + cost; len(c.Objective) == 0 && cost == "0" {
			want = "feasible"
		}
	}
	if c.String() != want {
		return nil, fmt.Errorf("%w: it says %q, and the solve %q", ErrUncertified, c, want)
	}
	return s, err
}

// rationalField returns the digits of a field that is a *big.Int or a *big.Rat, or "" if it is nil.
func rationalField(s any, name string) string {
	field := reflect.ValueOf(s).Elem().FieldByName(name)
	if field.IsNil() {
		return ""
	}
	if r, ok := field.Interface().(*big.Rat); ok {
		return r.RatString()
	}
	return fmt.Sprint(field.Interface())
}
