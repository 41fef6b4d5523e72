package expr

import (
	"strings"
	"testing"
)

func TestPrecedence(t *testing.T) {
	for src, want := range map[string]int64{
		"1 + 2*3": 7, "1 - 2 - 3": -4, "24/4/2": 3, "24/4*2": 12, "-2^2": -4, "(-2)^2": 4,
		"2^3^2": 512, "2**3*2": 16, "2*-3": -6, "2 − −3": 5, "1e3 # a comment": 1000,
	} {
		if got, err := ParseInteger(src); err != nil || got.Int64() != want {
			t.Errorf("%s = %v, %v; want %d", src, got, err, want)
		}
	}
}

func TestMistakesNameTheirColumn(t *testing.T) {
	for src, want := range map[string]string{
		"1 +":     "1:4: expected a number",
		"(1 + 2":  `1:7: expected ")"`,
		"7/2":     "1:2: expected a whole number",
		"2^2^2^9": "1:2: an exponent or size is past the limit",
	} {
		if _, err := ParseInteger(src); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%s gives %v, want %s", src, err, want)
		}
	}
}
