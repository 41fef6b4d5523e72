package circuit_test

import (
	"testing"

	"github.com/acit/acit/circuit"
	"github.com/acit/acit/internal/testkit/oracle"
	"github.com/acit/acit/pit"
)

func TestAnOuterProductIsSymmetricOnlyIfItsEntriesCommute(t *testing.T) {
	c := oracle.Must(circuit.Parse("M = [a, b]; X = transpose(M)*M; output(X - transpose(X))"))
	if r := oracle.Must(pit.Check(t.Context(), c, pit.Options{})); r.Verdict != pit.Zero {
		t.Errorf("with variables that commute it is %v", r.Verdict)
	}
	onMatrices, _, err := c.Noncommutative(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	if r := oracle.Must(pit.Check(t.Context(), onMatrices, pit.Options{})); r.Verdict != pit.Nonzero {
		t.Errorf("with variables that do not commute it is %v", r.Verdict)
	}
}
