//go:build unix

package cli

import (
	"io/fs"
	"os"
	"syscall"
)

// isOursAlone reports whether a file is this user's and has one name.
func isOursAlone(info fs.FileInfo) bool {
	stat, ok := info.Sys().(*syscall.Stat_t)
	return ok && int(stat.Uid) == os.Geteuid() && stat.Nlink == 1
}
