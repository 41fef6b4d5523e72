// Package plot draws the results of pit trial and pit hit as SVG. A plotting library would
// add about 20 ms to every start of pit.
package plot

import (
	"bytes"
	"fmt"
	"html"
	"math"
	"slices"

	"github.com/acit/acit/internal/text"
	"github.com/acit/acit/pit"
)

// The size of the picture and the edges of its axes, in pixels.
const (
	width, height            = 720, 460
	left, right, top, bottom = 80, 690, 70, 380
	blue, red                = "#1f5fa8", "#c0392b"
)

// A canvas has the size of the primes across, and the rate on a log scale.
type canvas struct {
	bytes.Buffer
	first, last int // sizes
	decades     int // below 1
}

func (c *canvas) printf(format string, args ...any) { fmt.Fprintf(&c.Buffer, format+"\n", args...) }

func (c *canvas) x(bits int) float64 {
	return left + (right-left)*(float64(bits-c.first)+0.5)/float64(c.last-c.first+1)
}

func (c *canvas) y(rate float64) float64 {
	return top + (bottom-top)*min(1, -math.Log10(rate)/float64(c.decades))
}

func (c *canvas) label(x, y float64, anchor, words string) {
	c.printf(`<text x="%.1f" y="%.1f" text-anchor="%s">%s</text>`, x, y, anchor, words)
}

// dot marks an observed rate, and is hollow where no false zero was seen.
func (c *canvas) dot(x, y float64, seen bool) {
	fill := "white"
	if seen {
		fill = blue
	}
	c.printf(`<circle cx="%.1f" cy="%.1f" r="4.5" fill="%s" stroke="%s" stroke-width="1.5"/>`, x, y, fill, blue)
}

// Rates returns the plot of at least one rate.
func Rates(name string, rates []pit.Rate) []byte {
	rates = slices.SortedFunc(slices.Values(rates), func(a, b pit.Rate) int { return a.PrimeBits - b.PrimeBits })
	last := rates[len(rates)-1]
	least := min(last.Bound, 0.5/float64(last.Trials))
	c := &canvas{first: rates[0].PrimeBits, last: last.PrimeBits, decades: int(math.Ceil(-math.Log10(least)))}
	c.start(fmt.Sprintf("False zeros of %.56s", name), text.Plural(last.Trials, "round")+" for each size of prime")
	c.axes()

	var bound bytes.Buffer
	for _, r := range rates {
		fmt.Fprintf(&bound, "%.1f,%.1f ", c.x(r.PrimeBits), c.y(r.Bound))
		c.printf(`<circle cx="%.1f" cy="%.1f" r="2.5" fill="%s"/>`, c.x(r.PrimeBits), c.y(r.Bound), red)
	}
	c.printf(`<polyline points="%s" fill="none" stroke="%s" stroke-width="2"/>`, bound.Bytes(), red)
	for _, r := range rates {
		c.dot(c.x(r.PrimeBits), c.y(r.Observed()), r.FalseZeros > 0)
	}
	c.legend()
	c.printf(`</svg>`)
	return c.Bytes()
}

func (c *canvas) axes() {
	for decade := 0; decade <= c.decades; decade += 1 + c.decades/12 {
		rate := math.Pow10(-decade)
		c.printf(`<path d="M%d %.1fH%d" stroke="#ddd"/>`, left, c.y(rate), right)
		c.label(left-8, c.y(rate)+4, "end", fmt.Sprint(rate))
	}
	for bits := c.first; bits <= c.last; bits += 1 + (c.last-c.first)/20 {
		c.label(c.x(bits), bottom+22, "middle", fmt.Sprint(bits))
	}
	c.frame("bits of the prime", "chance of a false zero")
}

func (c *canvas) start(title, subtitle string) {
	c.printf(`<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" `+
		`font-family="sans-serif" font-size="13">`, width, height)
	c.printf(`<rect width="100%%" height="100%%" fill="white"/>`)
	c.printf(`<text x="%d" y="28" font-size="16">%s</text>`, left, html.EscapeString(text.Printable(title)))
	c.label(left, 50, "start", subtitle)
}

func (c *canvas) frame(across, up string) {
	c.printf(`<path d="M%d %dV%dH%d" fill="none" stroke="black"/>`, left, top, bottom, right)
	c.label((left+right)/2, bottom+42, "middle", across)
	c.printf(`<text transform="translate(20 %d) rotate(-90)" text-anchor="middle">%s</text>`, (top+bottom)/2, up)
}

func (c *canvas) legend() {
	const y = height - 16
	c.printf(`<path d="M%d %dh24" stroke="%s" stroke-width="2"/>`, left, y, red)
	c.label(left+32, y+4, "start", "proven bound")
	c.dot(left+170, y, true)
	c.label(left+182, y+4, "start", "observed")
	c.dot(left+290, y, false)
	c.label(left+302, y+4, "start", "none observed")
}
