package cli

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
)

// An output is standard output, or a file that appears whole or not at all: it
// is written under another name beside its target, and renamed.
type output struct {
	stdout io.Writer

	mu           sync.Mutex // discard runs on another goroutine at Ctrl-C
	file         *os.File
	name, target string // as typed, and what to rename to unless it is a device
	discarded    bool

	written bool
	err     error
}

func (o *output) fail(err error) error {
	if err != nil && o.err == nil {
		o.err = fmt.Errorf("cannot write %s: %w", cmp.Or(o.name, "to standard output"), withoutPath(err))
	}
	return o.err
}

func (o *output) create(name string) (err error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if name == "" || name == "-" || o.discarded {
		return nil
	}
	o.name = name
	old, statErr := os.Stat(name)
	if statErr == nil && !old.Mode().IsRegular() {
		o.file, err = os.OpenFile(name, os.O_WRONLY, 0)
		return o.fail(err)
	}
	if o.target, err = filepath.EvalSymlinks(name); errors.Is(err, fs.ErrNotExist) {
		o.target = name
	} else if err != nil {
		return o.fail(err)
	}
	temporary := filepath.Join(filepath.Dir(o.target), ".acit-"+rand.Text()[:12])
	if o.file, err = os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666); err == nil && statErr == nil {
		err = o.file.Chmod(old.Mode().Perm())
	}
	return o.fail(err)
}

func (o *output) Write(p []byte) (n int, err error) {
	switch o.written = true; {
	case o.err != nil:
	case o.file != nil:
		n, err = o.file.Write(p)
	default:
		n, err = o.stdout.Write(p)
	}
	return n, o.fail(err)
}

// commit puts the file in its place. An empty one is kept only if asked.
func (o *output) commit(keepEmpty bool) error {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.file == nil || o.err != nil || o.discarded || !o.written && !keepEmpty {
		return o.err
	}
	if o.fail(o.file.Close()) == nil && o.target != "" {
		_ = o.fail(os.Rename(o.file.Name(), o.target))
	}
	return o.err
}

// discard removes the file unless it has been committed.
func (o *output) discard() {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.discarded = true; o.file != nil && o.target != "" {
		_ = o.file.Close()
		_ = os.Remove(o.file.Name())
	}
}

// WriteFile writes a second result, in the same way as that of -o.
func (e *Env) WriteFile(name string, content []byte) error {
	o := output{stdout: e}
	defer o.discard()
	if err := o.create(name); err != nil {
		return err
	}
	_, _ = o.Write(content) // commit reports it
	return o.commit(true)
}
