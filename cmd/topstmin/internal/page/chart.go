package page

import (
	"fmt"
	"html/template"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/topstmin/topstmin/cmd/topstmin/internal/agenda"
	"github.com/topstmin/topstmin/cmd/topstmin/internal/plain"
	"github.com/topstmin/topstmin/instance"
)

const (
	// chartBorder is the room around the outermost stops, as a share of the whole.
	chartBorder = 0.07
	// mostNumerals is the most places on a driver's map whose numbers leave the line in sight.
	mostNumerals = 40
	// crowd is the number of places from which their pins are small.
	crowd = 150
)

// A point is a position on a chart, in percent of its width and its height from the top left.
type point struct{ X, Y float64 }

func percent(x float64) string { return strconv.FormatFloat(x, 'f', 2, 64) }

// A chart is a map. Its lines are SVG, which stretches, and its pins are HTML, which keeps its size on any screen.
type chart struct {
	// Aspect is its width over its height.
	Aspect  float64
	Crowded bool
	Lines   []line
	Pins    []pin
	Scale   scale

	day   *agenda.Day
	frame agenda.Frame
}

type line struct {
	Driver agenda.Vehicle
	Points string
}

type pin struct {
	point
	Place       int
	Name, Label string
	Class       string
	// Slices holds a colour for each call and each vehicle that makes it.
	slices []string
}

// Style places the pin, and fills it.
func (p pin) Style() template.CSS {
	css := "left:" + percent(p.X) + "%;top:" + percent(p.Y) + "%"
	if len(slices.Compact(slices.Clone(p.slices))) == 1 {
		css += ";--fill:" + p.slices[0]
	} else if len(p.slices) > 0 {
		stops := make([]string, len(p.slices))
		for k, colour := range p.slices {
			stops[k] = fmt.Sprintf("%s 0 %d%%", colour, 100*(k+1)/len(stops))
		}
		css += ";--fill:conic-gradient(" + strings.Join(stops, ",") + ")"
	}
	return template.CSS(css)
}

// A scale is a bar of a round length.
type scale struct {
	Width, Label string
}

// newChart returns an empty chart of the area around some nodes, or all. Its shape follows the area within limits.
func newChart(d *agenda.Day, leastAspect, mostAspect float64, nodes ...int) *chart {
	f := d.Frame(nodes...)
	aspect := min(max(f.Width/f.Height, leastAspect), mostAspect)
	f.Height = max(f.Height, f.Width/aspect) / (1 - 2*chartBorder)
	f.Width = f.Height * aspect
	c := &chart{Aspect: math.Round(1000*aspect) / 1000, day: d, frame: f}
	across, unit := f.Width, ""
	if d.In.Coordinates == instance.Geographic {
		const kilometresPerDegree = 111.195
		across, unit = across*kilometresPerDegree, " km"
	}
	if length := agenda.RoundStep(across, 12); length < 1e9 {
		c.Scale = scale{percent(100 * length / across), plain.Number(length) + unit}
	}
	return c
}

func (c *chart) at(node int) point {
	x, y := c.day.Position(node)
	return point{50 + 100*(x-c.frame.X)*c.frame.Squeeze/c.frame.Width, 50 - 100*(y-c.frame.Y)/c.frame.Height}
}

func (c *chart) addLine(r *agenda.Route, at func(node int) point) {
	var points []string
	for _, i := range r.Path() {
		points = append(points, percent(at(i).X)+","+percent(at(i).Y))
	}
	c.Lines = append(c.Lines, line{r.Driver, strings.Join(points, " ")})
}

// Chart returns the map of the whole day, or nil if there are no positions.
func (b *board) Chart() *chart {
	if b.In.Coordinates == instance.NoCoordinates || len(b.places) == 0 {
		return nil
	}
	c := newChart(b.Day, 1, 1.2)
	c.Crowded = len(b.places) > crowd
	for _, r := range b.Routes {
		c.addLine(r, c.at)
	}
	for k, place := range b.places {
		p := pin{point: c.at(place.Nodes[0]), Place: k, Name: place.Name}
		for _, i := range place.Nodes {
			if b.Roles[i] != 0 {
				p.Class = "home"
			}
			for _, v := range b.Calls[i] {
				if v.Route == nil {
					p.slices, p.Class = append(p.slices, "#fff"), "left"
				} else {
					p.slices = append(p.slices, "#"+v.Route.Driver.Colour.Hex())
				}
			}
		}
		c.Pins = append(c.Pins, p)
	}
	return c
}

// routeChart returns the map on a driver's page, or nil if there are no positions.
func (b *board) routeChart(r *agenda.Route) *chart {
	if b.In.Coordinates == instance.NoCoordinates || len(r.Path()) == 0 {
		return nil
	}
	c := newChart(b.Day, 1.25, 1.8, r.Path()...)
	pinOf := map[int]int{}
	for _, v := range r.Visits {
		place := b.PlaceOf(v)
		if place < 0 {
			continue
		}
		k, known := pinOf[place]
		if !known {
			k, pinOf[place] = len(c.Pins), len(c.Pins)
			c.Pins = append(c.Pins, pin{point: c.at(v.Index), Place: place, Class: "home"})
		}
		if p := &c.Pins[k]; v.Customer() {
			p.Class, p.Label = "numbered", strings.TrimPrefix(p.Label+","+strconv.Itoa(v.Number), ",")
		}
	}
	if c.Crowded = len(c.Pins) > mostNumerals; !c.Crowded {
		c.partPins()
	}
	c.addLine(r, func(node int) point { return c.Pins[pinOf[b.placeOf[node]]].point })
	return c
}

// partPins moves pins apart that would hide each other's numbers on a phone.
func (c *chart) partPins() {
	const rounds, height, digit = 20, 6.5, 1.8 // in percent of the width
	for range rounds {
		for k := range c.Pins {
			for j := range k {
				p, q := &c.Pins[k], &c.Pins[j]
				width := height + digit*float64(max(len(p.Label), 1)+max(len(q.Label), 1)-2)/2
				dx, dy := (p.X-q.X)/width+1e-3, (p.Y-q.Y)/c.Aspect/height
				if apart := math.Hypot(dx, dy); apart < 1 && apart > 0 {
					push := (1 - apart) / apart / 2
					p.move(dx*push*width, dy*push*height*c.Aspect)
					q.move(-dx*push*width, -dy*push*height*c.Aspect)
				}
			}
		}
	}
}

func (p *point) move(dx, dy float64) {
	const edge = 4
	p.X, p.Y = min(max(p.X+dx, edge), 100-edge), min(max(p.Y+dy, edge), 100-edge)
}
