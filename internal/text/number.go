package text

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/acit/acit/internal/limit"
)

// IsMinus reports whether r is a minus sign, typed or pasted.
func IsMinus(r rune) bool { return r == '-' || r == '−' || r == '–' }

// PlainMinus replaces pasted minus signs by "-".
func PlainMinus(s string) string {
	return strings.Map(func(r rune) rune {
		if IsMinus(r) {
			return '-'
		}
		return r
	}, s)
}

// Digits is the length of the run of decimal digits that s starts with.
func Digits(s string) int {
	n := 0
	for n < len(s) && '0' <= s[n] && s[n] <= '9' {
		n++
	}
	return n
}

// NumberLen is the length of the unsigned decimal, such as 12, .5 or 8.5E-7,
// that s starts with.
func NumberLen(s string) int {
	n := Digits(s)
	if n < len(s) && s[n] == '.' && Digits(s[n+1:]) > 0 {
		n += 1 + Digits(s[n+1:])
	}
	if n == 0 || n == len(s) || s[n] != 'e' && s[n] != 'E' {
		return n
	}
	for _, sign := range []string{"", "+", "-", "−"} {
		if rest, ok := strings.CutPrefix(s[n+1:], sign); ok && Digits(rest) > 0 {
			return n + 1 + len(sign) + Digits(rest)
		}
	}
	return n
}

// ParseRat reads a decimal or a fraction of decimals exactly: -2/3, 0.1, 1e-3.
func ParseRat(s string) (*big.Rat, error) {
	top, bottom, isFraction := strings.Cut(PlainMinus(s), "/")
	x, err := parseDecimal(top, s)
	if err != nil || !isFraction {
		return x, err
	}
	y, err := parseDecimal(bottom, s)
	if err != nil {
		return nil, err
	}
	if y.Sign() == 0 {
		return nil, fmt.Errorf("%s divides by zero", Quote(s))
	}
	return x.Quo(x, y), nil
}

// parseDecimal reads s, which is part of the whole that messages quote.
func parseDecimal(s, whole string) (*big.Rat, error) {
	s = strings.TrimSpace(s)
	if n, err := strconv.ParseInt(s, 10, 64); err == nil {
		return new(big.Rat).SetInt64(n), nil
	}
	body := s
	if body != "" && (body[0] == '-' || body[0] == '+') {
		body = body[1:]
	}
	if n := Digits(body); n > 0 && body[n:] == "." {
		body = body[:n]
	}
	if body == "" || NumberLen(body) < len(body) {
		return nil, fmt.Errorf("expected a number such as 3, -2/3 or 0.1, found %s", Quote(whole))
	}
	if err := limit.Check("digits", float64(len(body)), limit.Digits); err != nil {
		return nil, err
	}
	if i := strings.IndexAny(body, "eE"); i >= 0 {
		if e, err := strconv.Atoi(body[i+1:]); err != nil || e > limit.DecimalExponent || e < -limit.DecimalExponent {
			return nil, limit.Errorf("the exponent of %s is past the limit of %d", Quote(s), limit.DecimalExponent)
		}
	}
	x, _ := new(big.Rat).SetString(body) // checked above
	if s[0] == '-' {
		x.Neg(x)
	}
	return x, nil
}

// IsEmptyWord reports whether s is one of the ways that people write the empty word.
func IsEmptyWord(s string) bool {
	return slices.Contains([]string{"ε", "ϵ", "λ", "''", `""`}, s)
}
