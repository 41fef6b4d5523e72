package main

import (
	"fmt"

	"github.com/acit/acit/cmd/internal/cli"
	"github.com/acit/acit/internal/text"
	"github.com/acit/acit/pit"
)

type hitReport struct {
	File      string `json:"file"`
	Generator string `json:"generator"`
	Variables int    `json:"variables"`
	// Verdict is hit, miss, zero or unproven.
	Verdict   string `json:"verdict"`
	Size      int    `json:"size,omitzero"`
	Guarantee int64  `json:"guarantee,omitzero"`
	// Proven says that the error covers the verdict, and each miss below a least size.
	Proven    bool    `json:"proven"`
	ErrorLog2 float64 `json:"error_log2,omitzero"`
	Seed      uint64  `json:"seed"`
	Key       string  `json:"key,omitzero"`
}

// record takes the verdict from a check, where zero is the word for that one.
func (r *hitReport) record(check pit.Result, zero string, errorBits int) {
	r.Verdict = [...]string{pit.Unproven: "unproven", pit.Zero: zero, pit.Nonzero: "hit"}[check.Verdict]
	r.Proven = check.Verdict == pit.Zero || check.Verdict == pit.Nonzero && r.Proven
	if r.Proven {
		r.ErrorLog2 = float64(-errorBits)
	}
	r.Seed = check.Seed
	r.Key = check.Key
}

func (r hitReport) status() cli.Status {
	switch {
	case !r.Proven:
		return cli.Unknown
	case r.Verdict == "hit":
		return cli.Yes
	default:
		return cli.No
	}
}

func (h *hitting) print(env *cli.Env, r hitReport, labelled bool) error {
	if h.json {
		return cli.PrintJSON(env, r)
	}
	assurance := cli.Assurance(false, h.ErrorBits)
	subject := r.Generator
	if r.Size > 0 {
		subject += fmt.Sprint(" at size ", r.Size)
	}
	var words string
	switch {
	case r.Verdict == "zero":
		words = "the circuit is identically zero, so nothing hits it (" + assurance + ")"
	case r.Verdict == "unproven":
		words = "no nonzero value was found, and a proof needs larger primes (--max-prime-bits)"
	case r.Verdict == "miss":
		words = subject + " (" + assurance + ")"
	case h.size > 0 || r.Size <= 1:
		words = subject + " (certain)"
	case r.Proven:
		words = subject + " (certain), and at no smaller one (" + assurance + " each)"
	default:
		words = subject + " (certain); that no smaller one does is unproven (--max-prime-bits)"
	}
	if labelled {
		env.Printf("%s: ", text.Printable(r.File))
	}
	env.Printf("%s: %s\n  ", r.Verdict, text.Printable(words))
	if r.Size > 0 && r.Guarantee > 0 {
		env.Printf("theory guarantees size %d; ", r.Guarantee)
	}
	env.Printf("%s\n", cli.Replay(r.Seed, r.Key))
	return nil
}
