//go:build !purego

package tiny

import "golang.org/x/sys/cpu"

var pack, tile, mix = packGo, tileGo, mixGo

func init() {
	if cpu.X86.HasAVX2 {
		pack, tile, mix = packAVX2, tileAVX2, mixAVX2
	}
}

//go:noescape
func packAVX2(dst []int16, apart int, x, y []int16)

//go:noescape
func tileAVX2(dst []int16, dstPitch, rows int, a []int16, aPitch int, panel []int16)

//go:noescape
func mixAVX2(dst *vector, x, factors []vector, terms []term)
