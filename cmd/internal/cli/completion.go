package cli

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/acit/acit/internal/text"
)

// choices is the annotation that holds the values of a flag from [Choice].
const choices = "choices"

var shells = map[string]func(*Env, *Command){"bash": bash, "fish": fish, "zsh": zsh}

// complete writes the script with which a shell completes this program's arguments.
func (c *Command) complete(env *Env, shell string) error {
	script, ok := shells[shell]
	if !ok {
		return fmt.Errorf("--completion %s: expected one of %s", text.Quote(shell), strings.Join(shellNames(), ", "))
	}
	script(env, c)
	return nil
}

func shellNames() []string { return slices.Sorted(maps.Keys(shells)) }

// leaves returns the commands that have flags.
func (c *Command) leaves() []*Command {
	if c.Subcommands == nil {
		return []*Command{c}
	}
	return c.Subcommands
}

func (c *Command) names() []string { return strings.Fields(c.Name + " " + c.Alias) }

func (c *Command) eachFlag(visit func(*pflag.Flag)) {
	flags, _ := c.declare(c.Name)
	flags.VisitAll(visit)
}

// cases writes the body that bash and zsh share. From $at, $command, $previous and
// $word it sets $offers, which stays empty where a file is expected.
func cases(env *Env, c *Command) {
	env.Printf("  local offers= flags=\n  case $command in\n")
	var names []string
	for _, leaf := range c.leaves() {
		pattern := "*"
		if leaf != c {
			pattern = strings.Join(leaf.names(), "|")
			names = append(names, leaf.Name)
		}
		env.Printf("  %s)\n", pattern)
		var flags []string
		leaf.eachFlag(func(f *pflag.Flag) {
			flags = append(flags, "--"+f.Name)
			if values := f.Annotations[choices]; values != nil {
				env.Printf("    [[ $previous == --%s ]] && offers='%s'\n", f.Name, strings.Join(values, " "))
			}
		})
		env.Printf("    flags='%s' ;;\n", strings.Join(flags, " "))
	}
	env.Printf("  esac\n  [[ $word == -* ]] && offers=$flags\n")
	if names != nil {
		env.Printf("  [[ $at == 1 ]] && offers='%s --help --version --completion'\n", strings.Join(names, " "))
	}
}

func bash(env *Env, c *Command) {
	env.Printf("_acit_%s() {\n", c.Name)
	env.Printf("  local at=$COMP_CWORD command=${COMP_WORDS[1]} word=$2 previous=$3\n")
	cases(env, c)
	env.Printf("  COMPREPLY=($(compgen -W \"$offers\" -- \"$word\"))\n}\n")
	env.Printf("complete -o default -F _acit_%s %[1]s\n", c.Name)
}

func zsh(env *Env, c *Command) {
	env.Printf("#compdef %s\n_%[1]s() {\n", c.Name)
	env.Printf("  local at=$((CURRENT - 1)) command=$words[2] word=$PREFIX previous=$words[CURRENT-1]\n")
	cases(env, c)
	env.Printf("  compadd -- ${=offers} || _files\n}\n")
	env.Printf("if [[ $funcstack[1] == _%s ]]; then _%[1]s; else compdef _%[1]s %[1]s; fi\n", c.Name)
}

func fish(env *Env, c *Command) {
	escape := strings.NewReplacer(`\`, `\\`, `'`, `\'`).Replace
	for _, leaf := range c.leaves() {
		start := "complete -c " + c.Name
		if leaf != c {
			env.Printf("%s -n __fish_use_subcommand -f -a %s -d '%s'\n", start, leaf.Name, escape(leaf.Summary))
			start += " -n '__fish_seen_subcommand_from " + strings.Join(leaf.names(), " ") + "'"
		}
		leaf.eachFlag(func(f *pflag.Flag) {
			line := start + " -l " + f.Name
			if f.Shorthand != "" {
				line += " -s " + f.Shorthand
			}
			if values := f.Annotations[choices]; values != nil {
				line += " -x -a '" + strings.Join(values, " ") + "'"
			} else if f.NoOptDefVal == "" {
				line += " -r"
			}
			_, usage := pflag.UnquoteUsage(f)
			usage, _, _ = strings.Cut(usage, " (default") // which can depend on the machine
			env.Printf("%s -d '%s'\n", line, escape(usage))
		})
	}
}
