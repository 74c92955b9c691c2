package shapes

import (
	"context"
	"errors"
	"io"

	"github.com/unimod/unimod/internal/testkit/calltest"
	"github.com/unimod/unimod/lp"
	"github.com/unimod/unimod/nfold"
)

type certifyKey struct{}

// certified returns s with a certificate of its verdict, which is checked.
func (s statement) certified() statement {
	return statement{s.name + " and certified", func(ctx context.Context) (answer, error) {
		return s.call(context.WithValue(ctx, certifyKey{}, true))
	}}
}

// certify runs a solve, with a certificate if its statement is certified and its problem can have one.
func certify[Solution any](ctx context.Context, solve func(proof nfold.Option) (*Solution, error)) (*Solution, error) {
	if ctx.Value(certifyKey{}) != nil {
		s, err := calltest.Certified(func(w io.Writer) (*Solution, error) { return solve(nfold.WithProof(w)) })
		if !errors.Is(err, lp.ErrInvalid) {
			return s, err
		}
	}
	return solve(nil)
}
