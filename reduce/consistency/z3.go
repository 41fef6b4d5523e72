package consistency

import (
	"context"
	"errors"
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
		// After "unsat", get-value makes z3 fail, so only its words count.
		output, err := cmd.Output()
		answer, model, _ := strings.Cut(string(output), "\n")
		switch answer = strings.TrimSpace(answer); {
		case ctx.Err() != nil:
			return Undecided, nil, ctx.Err()
		case seen > 0 && (answer != "sat" || limited.Err() != nil):
			return Irrational, nil, nil
		case limited.Err() != nil:
			return TimedOut, nil, nil
		case answer == "unsat":
			return Impossible, nil, nil
		case answer == "unknown":
			return Undecided, nil, nil
		case answer != "sat":
			return Undecided, nil, errors.Join(fmt.Errorf("z3 gave no answer, but %s", text.Quote(answer)), err)
		}
		values, irrational := parseModel(model)
		if len(irrational) == 0 {
			return Fitted, values, nil
		}
		for _, pair := range irrational {
			script += "\n(assert (distinct " + pair + "))"
		}
	}
	return Irrational, nil, nil
}

// parseModel reads "((x 2.0) (y (- (/ 1.0 3.0))) (z (root-obj …)))". It returns
// each pair that is not rational as it stands, without its brackets.
func parseModel(model string) (values map[string]*big.Rat, irrational []string) {
	values = map[string]*big.Rat{}
	rational := regexp.MustCompile(`^(\w+) (\(- )?(?:\(/ )?([\d.]+)(?: ([\d.]+))?\)*$`)
	depth, start := 0, 0
	for i, c := range model {
		if c == '(' {
			if depth++; depth == 2 {
				start = i + 1
			}
		} else if c == ')' {
			if depth--; depth != 1 {
				continue
			}
			pair := strings.Join(strings.Fields(model[start:i]), " ")
			if m := rational.FindStringSubmatch(pair); m == nil {
				irrational = append(irrational, pair)
			} else if x, err := text.ParseRat(strings.Trim(m[2], "( ") + strings.TrimSuffix(m[3]+"/"+m[4], "/")); err == nil {
				values[m[1]] = x
			}
		}
	}
	return values, irrational
}
