package tiny

// The portable kernels. Each says what its twin in assembly does too.

// packGo interleaves two rows, a vector at a time, and puts the results that far apart.
func packGo(dst []int16, apart int, x, y []int16) {
	for j, entry := range x {
		at := j/lanes*apart + j%lanes*2
		dst[at] = entry
		dst[at+1] = y[j]
	}
}

// tileGo subtracts from some rows of dst, one vector wide, those of a times a packed panel.
// a has tileRows rows in any case.
func tileGo(dst []int16, dstPitch, rows int, a []int16, aPitch int, panel []int16) {
	for i := range rows {
		var sums [lanes]int32
		for pair := range len(panel) / (2 * lanes) {
			first, second := int32(a[i*aPitch+2*pair]), int32(a[i*aPitch+2*pair+1])
			b := (*[2 * lanes]int16)(panel[2*pair*lanes:])
			for j := range sums {
				sums[j] += first*int32(b[2*j]) + second*int32(b[2*j+1])
			}
		}
		subtract((*vector)(dst[i*dstPitch:]), &sums)
	}
}

// A vector has a residue in each lane.
type vector [lanes]int16

func subtract(dst *vector, sums *[lanes]int32) {
	for j, sum := range sums {
		dst[j] = centred(int32(dst[j]) - sum)
	}
}

// A term is a vector of x times one of the factors, lane by lane.
type term struct{ from, factor int32 }

// mixGo subtracts the terms from dst. Their number is even, from 2 to maxTerms.
func mixGo(dst *vector, x, factors []vector, terms []term) {
	var sums [lanes]int32
	for _, t := range terms {
		for j := range sums {
			sums[j] += int32(x[t.from][j]) * int32(factors[t.factor][j])
		}
	}
	subtract(dst, &sums)
}
