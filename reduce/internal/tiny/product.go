package tiny

import (
	"sync"

	"github.com/acit/acit/internal/par"
)

type workspace struct {
	packed [maxTerms * blockCols]int16
	left   [tileRows * maxTerms]int16 // the last few rows, where they do not fill a tile
}

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

// subtractProduct sets dst −= a·b. It must not overlap them.
func subtractProduct(team *par.Team, dst, a, b matrix) {
	panels := padded(dst.cols) / lanes
	share(team, panels, dst.rows*panels*(a.cols+lanes), func(lo, hi int) {
		w := workspaces.Get().(*workspace)
		defer workspaces.Put(w)
		for j := lo * lanes; j < hi*lanes; j += blockCols {
			for k := 0; k < a.cols; k += maxTerms {
				w.block(dst, a, b.slice(k, min(k+maxTerms, a.cols)), k, j, min(blockCols, hi*lanes-j))
			}
		}
	})
}

// block does that many columns from j, with the terms from k on that b has rows for.
func (w *workspace) block(dst, a, b matrix, k, j, cols int) {
	pairs := (b.rows + 1) / 2
	panel := 2 * pairs * lanes
	for pair := range pairs {
		// An odd row is paired with itself, and then meets a zero of a's padding.
		pack(w.packed[2*pair*lanes:], panel, b.row(2 * pair)[j:][:cols], b.row(min(2*pair+1, b.rows-1))[j:])
	}
	for i := 0; i < dst.rows; i += tileRows {
		rows := min(tileRows, dst.rows-i)
		left, pitch := a.data[i*a.pitch+k:], a.pitch
		if rows < tileRows {
			for r := range rows {
				copy(w.left[r*maxTerms:][:2*pairs], left[r*pitch:])
			}
			left, pitch = w.left[:], maxTerms
		}
		for c := 0; c < cols; c += lanes {
			tile(dst.data[i*dst.pitch+j+c:], dst.pitch, rows, left, pitch, w.packed[c/lanes*panel:][:panel])
		}
	}
}
