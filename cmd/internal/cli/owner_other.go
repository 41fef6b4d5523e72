//go:build !unix

package cli

import "io/fs"

// isOursAlone takes every file for ours, where owners and links are not reported.
func isOursAlone(fs.FileInfo) bool { return true }
