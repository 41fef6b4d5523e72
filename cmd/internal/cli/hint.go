package cli

import (
	"strings"

	"github.com/acit/acit/internal/remedy"
)

// hints has the flag for each setting of the library.
// withFlags puts the flags into a library's message, where that speaks of an option in mid-sentence.
var withFlags = strings.NewReplacer(
	"the option field", "--field", "the option assume", "--assume", "the option labels", "--labels",
	"the option rationalise", "--rationalise", "the option symbol", "--symbol", "the option numeration", "--numeration",
).Replace

var hints = map[remedy.Setting]string{
	remedy.Memory:      " (--max-memory)",
	remedy.ErrorBits:   " (--error)",
	remedy.PrimeBits:   " (--max-prime-bits)",
	remedy.Format:      "; name one with --from",
	remedy.CountedTape: " (--count)",
	remedy.Values:      "; give the values with --at",
	remedy.States:      " (--max-states)",
	remedy.JSON:        "; write it with --to json",
	remedy.Modulus:     "; evaluate modulo a prime with --mod",
}

// Message words an error, with the flag that would help.
func Message(err error) string {
	if setting, ok := remedy.Of(err); ok {
		return withFlags(err.Error()) + hints[setting]
	}
	return withFlags(err.Error())
}
