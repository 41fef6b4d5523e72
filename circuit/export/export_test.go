package export_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/acit/acit/circuit"
	"github.com/acit/acit/circuit/export"
	"github.com/acit/acit/internal/limit"
	"github.com/acit/acit/internal/testkit/oracle"
)

func ExampleSMT2() {
	c, err := circuit.Parse("x*y == y*x")
	if err == nil {
		err = export.SMT2(context.Background(), os.Stdout, c)
	}
	if err != nil {
		fmt.Println(err)
	}
	// Output:
	// (set-logic QF_NRA)
	// (declare-const v_x Real)
	// (declare-const v_y Real)
	// (assert
	// (let ((g3 (* v_x v_y)))
	// (let ((g4 (* v_y v_x)))
	// (let ((g5 (- g3 g4)))
	// (or false (distinct g5 0))))))
	// (check-sat)
}

var scripts = []func(context.Context, io.Writer, *circuit.Circuit) error{export.SMT2, export.GP, export.Singular}

func TestNamesThatDifferOnlyBeyondASCIIStayApart(t *testing.T) {
	c := oracle.Must(circuit.Parse("é - è + x' - x"))
	for _, write := range scripts {
		var out strings.Builder
		if err := write(t.Context(), &out, c); err != nil {
			t.Fatal(err)
		}
		names := regexp.MustCompile(`\bv\d*_\w*`).FindAllString(out.String(), -1)
		slices.Sort(names)
		if len(slices.Compact(names)) != 4 || strings.ContainsFunc(out.String(), func(r rune) bool { return r > unicode.MaxASCII }) {
			t.Errorf("got\n%s", &out)
		}
	}
}

func TestSingularGetsOnlyExponentsThatItHolds(t *testing.T) {
	for src, refused := range map[string]bool{"x^32767": false, "x^32768": true} {
		err := export.Singular(t.Context(), io.Discard, oracle.Must(circuit.Parse(src)))
		if errors.Is(err, limit.ErrExceeded) != refused {
			t.Errorf("%s gives %v", src, err)
		}
	}
}

func TestAWriteThatFailsIsReported(t *testing.T) {
	r, w := io.Pipe()
	_ = r.Close()
	for _, write := range append(scripts, export.Dot) {
		if err := write(t.Context(), w, oracle.Must(circuit.Parse("x"))); !errors.Is(err, io.ErrClosedPipe) {
			t.Errorf("got %v", err)
		}
	}
}
