package limit

import (
	"io/fs"
	"math"
	"os"
	"path"
	"strconv"
	"strings"
	"syscall"
)

// available returns the bytes that the process may still take: the least that its
// resource limits, its control groups and the machine leave.
func available() float64 {
	const (
		// arenaBytes is the step in which Go's heap takes address space.
		arenaBytes = 64 << 20
		// addressShare allows for holes: Go never gives address space back.
		addressShare = 0.75
	)
	root := os.DirFS("/")
	least := groupLimit(root)
	var machine syscall.Sysinfo_t
	if syscall.Sysinfo(&machine) == nil {
		least = min(least, (float64(machine.Totalram)+float64(machine.Totalswap))*float64(machine.Unit))
	}
	// statm has, in pages, the address space in use and, sixth, the data.
	for resource, column := range map[int]int{syscall.RLIMIT_AS: 0, syscall.RLIMIT_DATA: 5} {
		var r syscall.Rlimit
		if syscall.Getrlimit(resource, &r) == nil {
			pages, _ := number(root, "proc/self/statm", column)
			least = min(least, addressShare*max(float64(r.Cur)-pages*float64(os.Getpagesize())-arenaBytes, arenaBytes))
		}
	}
	return least
}

// groupLimit returns the least limit of the process's control group and those above it, in
// either version of the hierarchy. A container sees its own group as the root.
func groupLimit(root fs.FS) float64 {
	least := math.Inf(1)
	groups, _ := fs.ReadFile(root, "proc/self/cgroup") // without it there is no limit to heed
	for line := range strings.Lines(string(groups)) {
		parts := strings.SplitN(strings.TrimSpace(line), ":", 3)
		mount, file := "sys/fs/cgroup", "memory.max"
		switch {
		case len(parts) == 3 && parts[1] == "":
		case len(parts) == 3 && strings.Contains(parts[1], "memory"):
			mount, file = "sys/fs/cgroup/memory", "memory.limit_in_bytes"
		default:
			continue
		}
		for group, below := path.Clean("/"+parts[2]), ""; group != below; group, below = path.Dir(group), group {
			if bytes, ok := number(root, path.Join(mount, group, file), 0); ok {
				least = min(least, bytes)
			}
		}
	}
	return least
}

// number reads one of the numbers in a file.
func number(root fs.FS, file string, column int) (x float64, ok bool) {
	content, _ := fs.ReadFile(root, file) // a missing file has no columns
	columns := strings.Fields(string(content))
	if column >= len(columns) {
		return 0, false
	}
	x, err := strconv.ParseFloat(columns[column], 64)
	return x, err == nil
}
