module github.com/acit/acit

go 1.26.8

require (
	github.com/consensys/gnark-crypto v0.22.0
	github.com/go-json-experiment/json v1.27.2
	golang.org/x/sync v0.25.0
	golang.org/x/sys v0.50.0
	golang.org/x/text v0.44.0
)

require github.com/bits-and-blooms/bitset v1.25.0 // indirect
