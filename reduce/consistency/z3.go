package consistency

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"os/exec"
	"regexp"
	"strings"
	"time"

	"github.com/acit/acit/internal/text"
)

// maxModels is how many irrational models are ruled out in search of a rational one.
const maxModels = 8

// solve hands what is left of the sentence to z3. If the outcome is Fitted it
// returns values for the free unknowns.
func (s *sentence) solve(ctx context.Context, timeout time.Duration) (Outcome, map[string]*big.Rat, error) {
	z3, err := exec.LookPath("z3")
	if err != nil {
		return NoSolver, nil, nil
	}
	limited, cancel := context.WithTimeout(ctx, timeout)
	defer cancel()
	free := s.free()
	script := declarations(free) + strings.Join(s.nonlinear, "\n")
	for seen := range maxModels {
		cmd := exec.CommandContext(limited, z3, "-smt2", "-in")
		cmd.Stdin = strings.NewReader(script + "\n(check-sat)\n(get-value (" + strings.Join(free, " ") + "))\n")
		cmd.WaitDelay = time.Second
		var complaints strings.Builder
		cmd.Stderr = &complaints
		// After "unsat", get-value makes z3 fail, so only its words count.
		output, err := cmd.Output()
		answer, model, _ := strings.Cut(string(output), "\n")
		answer = strings.TrimSpace(answer)
		switch {
		case ctx.Err() != nil:
			return Undecided, nil, ctx.Err()
		case seen > 0 && (answer == "unsat" || answer == "unknown" || limited.Err() != nil):
			return Irrational, nil, nil
		case limited.Err() != nil:
			return TimedOut, nil, nil
		case answer == "unsat":
			return Impossible, nil, nil
		case answer == "unknown":
			return Undecided, nil, nil
		case answer != "sat":
			return Undecided, nil, solverError(answer+" "+complaints.String(), err)
		}
		values, irrational, err := parseModel(model)
		if err != nil {
			return Undecided, nil, err
		}
		if len(irrational) == 0 {
			return Fitted, values, nil
		}
		for _, pair := range irrational {
			script += "\n(assert (distinct " + pair + "))"
		}
	}
	return Irrational, nil, nil
}

// solverError words a run of z3 that gave no verdict.
func solverError(said string, exit error) error {
	said = fmt.Sprintf("%.300q", strings.Join(strings.Fields(said), " "))
	if exit != nil {
		return fmt.Errorf("z3 failed (%w), and said %s", exit, said)
	}
	return fmt.Errorf("z3 gave no answer, but said %s", said)
}

var (
	rationalPair  = regexp.MustCompile(`^(\w+) (\(- )?(?:\(/ )?(\(- )?([\d.]+)\)?(?: ([\d.]+))?\)*$`)
	algebraicPair = regexp.MustCompile(`^\w+ \(root-obj `)
)

// parseModel reads "((x 2.0) (y (- (/ 1.0 3.0))) (z (root-obj …)))". It returns
// each pair that is irrational as it stands, without its brackets.
func parseModel(model string) (values map[string]*big.Rat, irrational []string, err error) {
	values = map[string]*big.Rat{}
	for _, pair := range pairsOf(model) {
		if algebraicPair.MatchString(pair) {
			irrational = append(irrational, pair)
			continue
		}
		m := rationalPair.FindStringSubmatch(pair)
		if m == nil {
			return nil, nil, fmt.Errorf("z3 gave a value that is not understood: %s", text.Quote(pair))
		}
		x, err := text.ParseRat(m[4] + "/" + cmp.Or(m[5], "1"))
		if err != nil {
			return nil, nil, fmt.Errorf("in z3's model: %w", err)
		}
		if m[2] != m[3] { // one minus sign
			x.Neg(x)
		}
		values[m[1]] = x
	}
	return values, irrational, nil
}

// pairsOf returns what stands in each bracket of depth two.
func pairsOf(model string) (pairs []string) {
	depth, start := 0, 0
	for i, c := range model {
		switch c {
		case '(':
			depth++
			if depth == 2 {
				start = i + 1
			}
		case ')':
			depth--
			if depth == 1 {
				pairs = append(pairs, strings.Join(strings.Fields(model[start:i]), " "))
			}
		}
	}
	return pairs
}
