// Package acit has the errors that all the packages of this module share. The work
// starts at the packages reduce, pit and reduce/minimise.
package acit

import (
	"errors"
	"fmt"
)

var (
	// ErrLimit matches every refusal at one of the limits in docs/limits.md.
	ErrLimit = errors.New("limit exceeded")
	// ErrSyntax matches every mistake in a text that is read. It never matches
	// together with ErrLimit.
	ErrSyntax = errors.New("syntax error")
)

// A TextError is a mistake, or a limit, at a place in a text.
type TextError struct {
	// Line and Column count from 1. A column of 0 means the whole line.
	Line, Column int
	Err          error
}

func (e *TextError) Error() string {
	if e.Column == 0 {
		return fmt.Sprintf("%d: %v", e.Line, e.Err)
	}
	return fmt.Sprintf("%d:%d: %v", e.Line, e.Column, e.Err)
}

func (e *TextError) Unwrap() error { return e.Err }

// Is makes e match ErrSyntax, unless its cause is a limit.
func (e *TextError) Is(target error) bool { return target == ErrSyntax && !errors.Is(e.Err, ErrLimit) }
