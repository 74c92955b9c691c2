// Package fault holds the sentinel errors that package lp exports, so that the
// packages beneath lp can return them too.
package fault

import (
	"errors"
	"fmt"
)

// The four ways in which a call fails, apart from its context ending.
var (
	ErrInvalid    = errors.New("invalid input")
	ErrInfeasible = errors.New("infeasible")
	ErrUnbounded  = errors.New("unbounded")
	ErrLimit      = errors.New("limit exceeded")
)

// Invalid returns an ErrInvalid with the given text.
func Invalid(format string, args ...any) error {
	return &worded{ErrInvalid, fmt.Sprintf(format, args...)}
}

// Limit returns an ErrLimit with the given text.
func Limit(format string, args ...any) error {
	return &worded{ErrLimit, fmt.Sprintf(format, args...)}
}

// Own returns the error for a solution of the library's own making that fails its check
// with err, if it does. That is no fault of the caller's, so it wraps nothing.
func Own(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("internal error: a solution fails its check: %v", err)
}

// In puts the name of a public package before the text of err, if there is one.
func In(pkg string, err error) error {
	if err == nil {
		return nil
	}
	return &public{pkg, err}
}

// Bare undoes In, for a public function that passes on the error of another.
func Bare(err error) error {
	if e, ok := err.(*public); ok {
		return e.err
	}
	return err
}

type public struct {
	pkg string
	err error
}

func (e *public) Error() string { return e.pkg + ": " + e.err.Error() }
func (e *public) Unwrap() error { return e.err }

type worded struct {
	kind error
	text string
}

func (e *worded) Error() string { return e.text }
func (e *worded) Unwrap() error { return e.kind }
