//go:build !linux

package limit

import "math"

// available knows of no limit on other systems.
func available() float64 { return math.Inf(1) }
