package automata

import (
	"fmt"

	"github.com/acit/acit/cmd/internal/cli"
	"github.com/acit/acit/internal/text"
	"github.com/acit/acit/reduce/mta"
)

// maxNamed is how many missing symbols are named before the rest are only counted.
const maxNamed = 5

// Missing warns of the symbols that a file lacks, once each.
type Missing struct {
	env  *cli.Env
	file string
	seen map[string]bool
}

// NewMissing starts the warnings about a file.
func NewMissing(env *cli.Env, file string) *Missing {
	return &Missing{env, cli.Name(file), map[string]bool{}}
}

// Add warns of more symbols.
func (m *Missing) Add(symbols []mta.Symbol) {
	for _, s := range symbols {
		key := fmt.Sprint(s.Arity, " ", s.Name)
		if !m.seen[key] && len(m.seen) < maxNamed {
			m.env.Notef("warning: %s has no symbol %s of arity %d, so it weighs zero there", m.file, text.Quote(s.Name), s.Arity)
		}
		m.seen[key] = true
	}
}

// Close counts those that were not named.
func (m *Missing) Close() {
	if len(m.seen) > maxNamed {
		m.env.Notef("warning: %s lacks %s more", m.file, text.Plural(len(m.seen)-maxNamed, "symbol"))
	}
}

func warnMissing(env *cli.Env, file string, symbols []mta.Symbol) {
	m := NewMissing(env, file)
	m.Add(symbols)
	m.Close()
}
