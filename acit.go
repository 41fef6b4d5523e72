// Package acit is the root of a toolkit that decides whether a weighted tree or word
// automaton can be made smaller. It has the errors that all the packages share.
//
// The toolkit follows Stefan Kiefer, Ines Marušić and James Worrell, "Minimisation of
// Multiplicity Tree Automata", Logical Methods in Computer Science 13(1:16), 2017.
// Comments call that "the paper", and cite its results by their numbers:
//
//   - Package reduce/mta has automata and their weights (§2.5), and their difference
//     and product (Proposition 2.7).
//   - Package reduce/minimise finds the least dimension (Theorem 2.4, Lemma 3.3) and a
//     minimal automaton (Propositions 3.4 and 3.5, Theorems 4.3 and 4.4).
//   - Package reduce compiles that question into a circuit (Proposition 3.9,
//     Proposition 5.2, Lemma 5.3), and a circuit into an automaton (Theorem 5.1).
//   - Packages circuit and pit hold such circuits and decide them (§5).
//   - Package reduce/consistency fits automata to samples (Proposition 6.1, Theorem 6.2).
//   - Package reduce/guess finds an automaton from terms (Remark 2.5).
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
