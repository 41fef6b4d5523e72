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
	"strings"
	"sync"
)

// An output is a stream, or a file that appears whole or not at all: it is written
// under another name, and put in its place when the command has succeeded.
type output struct {
	stdout *os.File
	name   string // as typed

	mu        sync.Mutex  // discard runs on another goroutine at Ctrl-C
	file      *os.File    // nil for standard output
	target    string      // where the file goes, or "" for a stream
	old       fs.FileInfo // of what is there now, if anything
	inPlace   bool        // copy into the target, and do not rename over it
	discarded bool

	written bool
	err     error
}

func (o *output) fail(err error) error {
	if err != nil && o.err == nil {
		o.err = fmt.Errorf("cannot write %s: %w", cmp.Or(o.name, "to standard output"), withoutPath(err))
	}
	return o.err
}

func (o *output) create(name string) error {
	o.mu.Lock()
	defer o.mu.Unlock()
	if name == "" || name == "-" || o.discarded {
		return nil
	}
	o.name = name
	return o.fail(o.open())
}

func (o *output) open() error {
	target, isDescriptor, err := follow(o.name)
	if err != nil {
		return err
	}
	old, err := os.Stat(o.name)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return o.stage(target)
	case err != nil:
		return err
	case isOpenAs(old, o.stdout):
		return nil
	case isDescriptor || !old.Mode().IsRegular() || isOpenAs(old, os.Stderr):
		o.file, err = os.OpenFile(o.name, os.O_WRONLY|os.O_APPEND, 0)
		return err
	case old.Mode().Perm()&0o222 == 0:
		return errors.New("the file is read-only")
	}
	// A rename needs no permission on the file that it replaces, so ask for that.
	probe, err := os.OpenFile(target, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	_ = probe.Close() // nothing was written
	o.old = old
	o.inPlace = !isOursAlone(old)
	if err := o.stage(target); err != nil {
		return err
	}
	return o.file.Chmod(old.Mode().Perm())
}

// stage opens the file that stands in for the target until commit.
func (o *output) stage(target string) (err error) {
	o.target = target
	temporary := filepath.Join(filepath.Dir(target), ".acit-"+rand.Text()[:12])
	o.file, err = os.OpenFile(temporary, os.O_RDWR|os.O_CREATE|os.O_EXCL, 0o666)
	return err
}

func isOpenAs(info fs.FileInfo, f *os.File) bool {
	other, err := f.Stat()
	return err == nil && os.SameFile(info, other)
}

// follow returns the path that a name's links lead to, whether or not a file is
// there. It stops at a file descriptor, such as /dev/fd/3.
func follow(name string) (path string, isDescriptor bool, err error) {
	const maxLinks = 40 // as in Linux
	for range maxLinks {
		// The folder is resolved by the system first, since ".." after a link is not lexical.
		dir, base := filepath.Split(name)
		dir, err = filepath.EvalSymlinks(dir + ".")
		if err != nil {
			return "", false, err
		}
		path, err = filepath.Abs(filepath.Join(dir, base))
		if err != nil || strings.HasPrefix(path, "/dev/fd/") || strings.HasPrefix(path, "/proc/") {
			return path, true, err
		}
		name, _ = os.Readlink(path)
		if name == "" { // not a link
			return path, false, nil
		}
		if !filepath.IsAbs(name) {
			name = dir + string(filepath.Separator) + name
		}
	}
	return "", false, errors.New("too many levels of symbolic links")
}

// replaces reports whether committing would replace this file.
func (o *output) replaces(info fs.FileInfo) bool { return o.old != nil && os.SameFile(o.old, info) }

// collides reports whether two outputs end up in one place.
func (o *output) collides(other *output) bool {
	bothStandard := o.file == nil && other.file == nil
	return bothStandard || o.target != "" && o.target == other.target || other.old != nil && o.replaces(other.old)
}

func (o *output) Write(p []byte) (int, error) {
	o.written = true
	if o.err != nil {
		return 0, o.err
	}
	n, err := cmp.Or(o.file, o.stdout).Write(p)
	return n, o.fail(err)
}

// commit puts the file in its place. An empty one is kept only if asked.
func (o *output) commit(keepEmpty bool) error {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.file == nil || o.err != nil || o.discarded || !o.written && !keepEmpty {
		return o.err
	}
	if o.inPlace {
		return o.fail(o.copyToTarget())
	}
	if err := o.file.Close(); err != nil || o.target == "" {
		return o.fail(err)
	}
	return o.fail(os.Rename(o.file.Name(), o.target))
}

// copyToTarget keeps the target's owner and its other names, as a rename would not.
func (o *output) copyToTarget() error {
	if _, err := o.file.Seek(0, io.SeekStart); err != nil {
		return err
	}
	target, err := os.OpenFile(o.target, os.O_WRONLY|os.O_TRUNC, 0)
	if err != nil {
		return err
	}
	_, err = io.Copy(target, o.file)
	return errors.Join(err, target.Close())
}

// discard removes the stand-in, unless it has been renamed.
func (o *output) discard() {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.discarded = true
	if o.file != nil && o.target != "" {
		_ = o.file.Close()
		_ = os.Remove(o.file.Name())
	}
}
