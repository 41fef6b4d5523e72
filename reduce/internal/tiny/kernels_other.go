//go:build !amd64 || purego

package tiny

var pack, tile, mix = packGo, tileGo, mixGo
