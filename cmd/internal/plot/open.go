package plot

import (
	"fmt"
	"io"
	"strings"

	"github.com/acit/acit/cmd/internal/cli"
)

// Open returns where the plot of --svg goes: to a file, in place of the result for
// "-", or nowhere if there is no name.
func Open(env *cli.Env, name string) (io.Writer, error) {
	switch {
	case name == "":
		return io.Discard, nil
	case name == "-":
		return env, nil
	case strings.HasSuffix(name, ".circ"):
		return nil, fmt.Errorf("--svg takes the name of the plot, and would overwrite %s", name)
	default:
		return env.Second(name)
	}
}
