package cli

import (
	"fmt"
	"runtime/debug"
	"strings"

	"github.com/spf13/pflag"

	"github.com/acit/acit/internal/field"
)

func (c *Command) usage(path string) string {
	if c.Subcommands != nil {
		return path + " COMMAND [flags] [arguments]"
	}
	return strings.TrimSpace(path + " [flags] " + c.Args)
}

func (c *Command) help(env *Env, path string, flags *pflag.FlagSet) {
	env.Printf("%s: %s\n\nUsage: %s\n", path, c.Summary, c.usage(path))
	if c.About != "" {
		env.Printf("\n%s\n", strings.TrimSpace(c.About))
	}
	if c.Subcommands != nil {
		env.Printf("\nCommands, each with its own --help:\n")
		for _, sub := range c.Subcommands {
			env.Printf("  %-9s %s\n", sub.Name, sub.Summary)
		}
	} else {
		const onSwitches = "[=true|false]" // pflag's, and only noise
		env.Printf("\nFlags:\n%s",
			strings.ReplaceAll(flags.FlagUsagesWrapped(90), onSwitches, strings.Repeat(" ", len(onSwitches))))
	}
	env.Printf("\nExamples:\n  %s\n", strings.ReplaceAll(strings.TrimSpace(c.Examples), "\n", "\n  "))
	env.Printf("\nA file that is \"-\" or left out is standard input.\n")
	env.Printf("Exit status: 0 yes or zero, 1 no or nonzero, 2 error, 3 unproven or unknown.\n")
}

func version(program string) string {
	release := "(devel)"
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		release = info.Main.Version
	}
	return fmt.Sprintf("%s (acit) %s, %s kernels", program, release, field.Kernel())
}
