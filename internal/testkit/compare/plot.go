package compare

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
)

// The size of the picture and the edges of its frame, in pixels.
const (
	width, height            = 720, 440
	west, east, north, south = 80.0, 700.0, 44.0, 384.0
)

// colours are for the solvers in turn. They stay apart for colour-blind readers.
var colours = []string{"#0072b2", "#d55e00", "#009e73", "#e69f00", "#cc79a7"}

// A plot is an SVG picture with logarithmic axes.
type plot struct {
	strings.Builder
	low, high float64 // the logarithms of the seconds at the bottom and at the top
}

// x leaves room on the left for the names of the solvers.
func (*plot) x(layers int) float64 {
	first, last := float64(lengths[0]), float64(lengths[len(lengths)-1])
	return west + 76 + (east-west-106)*math.Log(float64(layers)/first)/math.Log(last/first)
}

func (p *plot) y(seconds float64) float64 {
	return south - (south-north)*(math.Log10(seconds)-p.low)/(p.high-p.low)
}

func (p *plot) line(x1, y1, x2, y2 float64, style string) {
	fmt.Fprintf(p, `<line x1="%.1f" y1="%.1f" x2="%.1f" y2="%.1f" %s/>`+"\n", x1, y1, x2, y2, style)
}

func (p *plot) text(x, y float64, anchor, style, words string) {
	fmt.Fprintf(p, `<text x="%.1f" y="%.1f" dy="0.35em" text-anchor="%s" %s>%s</text>`+"\n", x, y, anchor, style, words)
}

// svg returns the plot of time against layers. The series must have a record for each
// of lengths.
func (c *comparison) svg() string {
	const title = "Time to find a dense 3×3×N table"
	least := c.limit
	for _, row := range c.series {
		for _, r := range row.results {
			if r.outcome == right && r.elapsed > 0 {
				least = min(least, r.elapsed)
			}
		}
	}
	p := &plot{low: math.Floor(math.Log10(least.Seconds())), high: math.Log10(c.limit.Seconds()) + 0.5}
	fmt.Fprintf(p, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" font-family="sans-serif" font-size="13">`+"\n", width, height)
	fmt.Fprintf(p, "<title>%s</title>\n"+`<rect width="100%%" height="100%%" fill="white"/>`+"\n", title)
	p.text(west, north/2, "start", `font-size="16" font-weight="bold"`, title)
	p.axes()

	limit := p.y(c.limit.Seconds())
	p.line(west, limit, east, limit, `stroke="#555" stroke-dasharray="6 4"`)
	p.text(west+8, limit-13, "start", `fill="#555"`, fmt.Sprintf("time limit of %g s, ○ timeout", c.limit.Seconds()))

	var labels []label
	for i, s := range c.solvers {
		if !s.onlyLong {
			labels = append(labels, label{s.name, colours[i], p.curve(c.series, i, limit)})
		}
	}
	p.labels(labels)
	return p.String() + "</svg>\n"
}

func (p *plot) axes() {
	const grid, ink = `stroke="#e4e4e4"`, `fill="#333"`
	for _, layers := range lengths {
		p.line(p.x(layers), north, p.x(layers), south, grid)
		p.text(p.x(layers), south+16, "middle", ink, fmt.Sprint(layers))
	}
	for e := int(p.low); float64(e) <= p.high; e++ {
		y := p.y(math.Pow10(e))
		p.line(west, y, east, y, grid)
		p.text(west-8, y, "end", ink, fmt.Sprintf("%.*f", max(0, -e), math.Pow10(e)))
	}
	fmt.Fprintf(p, `<path d="M%v %vV%vH%v" fill="none" stroke="#333"/>`+"\n", west, north, south, east)
	p.text((west+east)/2, south+40, "middle", ink, "layers (N)")
	p.text(-(north+south)/2, 16, "middle", ink+` transform="rotate(-90)"`, "seconds")
}

// curve draws the right answers of solver i as dots and its timeout as a ring at
// the height of the limit. It returns the height at which it starts.
func (p *plot) curve(series []record, i int, limit float64) (start float64) {
	var dots strings.Builder
	var lastX, lastY float64
	start = limit
	for k, row := range series {
		x, y, fill, dashes := p.x(lengths[k]), limit, "white", "2 4"
		if r := row.results[i]; r.outcome == right {
			y, fill, dashes = min(p.y(r.elapsed.Seconds()), south), colours[i], "none"
		} else if r.outcome != timeout {
			continue
		}
		stroke := fmt.Sprintf(`stroke="%s" stroke-width="2"`, colours[i])
		if dots.Len() == 0 {
			start = y
		} else {
			p.line(lastX, lastY, x, y, fmt.Sprintf(`%s stroke-dasharray="%s"`, stroke, dashes))
		}
		fmt.Fprintf(&dots, `<circle cx="%.1f" cy="%.1f" r="3.5" fill="%s" %s/>`+"\n", x, y, fill, stroke)
		lastX, lastY = x, y
	}
	p.WriteString(dots.String())
	return start
}

// A label names the curve that starts at height y.
type label struct {
	name, colour string
	y            float64
}

// labels writes each name beside its curve, or as far above as keeps them apart.
func (p *plot) labels(labels []label) {
	slices.SortStableFunc(labels, func(a, b label) int { return cmp.Compare(b.y, a.y) })
	y := south + 4
	for _, l := range labels {
		y = min(l.y, y-15)
		p.text(p.x(lengths[0])-10, y, "end", fmt.Sprintf(`fill="%s" font-weight="bold"`, l.colour), l.name)
	}
}
