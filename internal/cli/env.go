package cli

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/acit/acit/internal/text"
)

// An Env is a command's way to the outside. Writing to it writes the result; a
// failure to do so fails the command, whether or not the action looks.
type Env struct {
	program    string
	stdin      io.Reader
	stdinUsed  bool
	stderr     *os.File
	toTerminal bool // standard output is one
	out        output
	bar        progress
}

func (e *Env) Write(p []byte) (int, error) {
	if e.out.file == nil && e.toTerminal {
		e.bar.finish()
	}
	return e.out.Write(p)
}

// Printf writes to the result.
func (e *Env) Printf(format string, args ...any) { _, _ = fmt.Fprintf(e, format, args...) }

// Notef writes a line to standard error.
func (e *Env) Notef(format string, args ...any) {
	e.bar.finish()
	_, _ = fmt.Fprintf(e.stderr, "%s: %s\n", e.program, text.Printable(fmt.Sprintf(format, args...)))
}

// Report writes an error to standard error.
func (e *Env) Report(err error) { e.Notef("%v", err) }

// PrintJSON writes a report as one line.
func PrintJSON[Report any](w io.Writer, report Report) error {
	line, err := json.Marshal(report, json.Deterministic(true), jsontext.AllowInvalidUTF8(true))
	if err == nil {
		_, err = w.Write(append(line, '\n'))
	}
	return err
}

// File returns the first argument, or "-" if there is none.
func File(args []string) string {
	if len(args) == 0 {
		return "-"
	}
	return args[0]
}

// Name is what messages call a file.
func Name(file string) string {
	if file == "-" {
		return "<stdin>"
	}
	return file
}

// Read passes a file, or standard input for "-", to read, and puts the file's
// name before an error.
func Read[T any](e *Env, file string, read func(io.Reader) (T, error)) (result T, err error) {
	in := e.stdin
	if file != "-" {
		f, err := os.Open(file)
		if err != nil {
			return result, text.InFile(file, withoutPath(err))
		}
		defer func() { _ = f.Close() }() // it was only read
		in = f
	} else if e.stdinUsed {
		return result, errors.New("standard input can be read only once")
	}
	e.stdinUsed = e.stdinUsed || file == "-"
	result, err = read(in)
	return result, text.InFile(Name(file), withoutPath(err))
}

// withoutPath keeps a message from naming its file twice.
func withoutPath(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return e.Err
	}
	return err
}
