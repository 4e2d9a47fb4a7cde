package picture

import (
	"fmt"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/topstmin/topstmin/cmd/topstmin/internal/agenda"
	"github.com/topstmin/topstmin/cmd/topstmin/internal/plain"
)

const (
	panelWidth   vg.Length = 250
	panelCaption vg.Length = 24
	panelBorder  vg.Length = 12

	// mostPanels keeps the picture within what viewers open, and mostBackdrop does so for the grey dots on all of them.
	mostPanels   = 100
	mostBackdrop = 20_000
	// mostNumerals is the most stops of a route whose numbers leave its line in sight.
	mostNumerals = 30
)

// A grid holds a small map for each route, and one for the customers left out.
type grid struct {
	columns, rows int
	size          vg.Point
}

func (s *scene) panelRoutes() []*agenda.Route { return s.Routes[:min(len(s.Routes), mostPanels)] }

func (s *scene) panelGrid() grid {
	count, f := len(s.panelRoutes())+min(len(s.Left), 1), s.Frame()
	columns := max(4, int(math.Ceil(math.Sqrt(float64(count)))))
	height := panelCaption + panelWidth*vg.Length(min(max(f.Height/f.Width, 0.55), 1))
	return grid{columns, (count + columns - 1) / columns, vg.Point{X: panelWidth, Y: height}}
}

// A panel shows a part of the plane in an area of the picture.
type panel struct {
	draw.Canvas
	*scene
	frame agenda.Frame
	scale float64
}

// newPanel fits a frame into a canvas, and leaves a border.
func (s *scene) newPanel(c draw.Canvas, f agenda.Frame, border vg.Length) panel {
	return panel{c, s, f, min(float64(c.Size().X-2*border)/f.Width, float64(c.Size().Y-2*border)/f.Height)}
}

func (p panel) point(x, y float64) vg.Point {
	return p.Center().Add(vg.Point{X: vg.Length((x - p.frame.X) * p.frame.Squeeze * p.scale), Y: vg.Length((y - p.frame.Y) * p.scale)})
}

func (p panel) at(node int) vg.Point { return p.point(p.Position(node)) }

func (p panel) outline(box vg.Rectangle, colour color.Color) {
	p.SetLineStyle(draw.LineStyle{Color: colour, Width: 0.5})
	p.Stroke(box.Path())
}

// backdrop draws a dot for every node in view and, in the caption's line, where the view lies in the whole.
func (p panel) backdrop(caption string, whole agenda.Frame) {
	p.outline(p.Rectangle, rule)
	p.FillText(lettering(10, ink), vg.Point{X: p.Min.X, Y: p.Max.Y + 8}, caption)
	dot := vg.Point{X: 1, Y: 1}
	for i := 0; i < len(p.In.Nodes) && len(p.In.Nodes)*len(p.panelRoutes()) <= mostBackdrop; i++ {
		if at := p.at(i); p.Contains(at) {
			fillRectangle(p.Canvas, rule, vg.Rectangle{Min: at.Sub(dot), Max: at.Add(dot)})
		}
	}
	const side = panelCaption - 6
	locator := p.newPanel(draw.Crop(p.Canvas, p.Size().X-side, 0, p.Size().Y+2, side+2), whole, 1)
	half := vg.Point{X: vg.Length(p.frame.Width * locator.scale / 2), Y: vg.Length(p.frame.Height * locator.scale / 2)}.Add(dot)
	centre := locator.point(p.frame.X, p.frame.Y)
	fillRectangle(p.Canvas, rule, vg.Rectangle{Min: centre.Sub(half), Max: centre.Add(half)})
	p.outline(locator.Rectangle, faint)
}

func (s *scene) drawPanels(c draw.Canvas) {
	g, whole, routes := s.panelGrid(), s.Frame(), s.panelRoutes()
	open := func(k int, caption string, f agenda.Frame) panel {
		const gap = 6
		corner := vg.Point{X: c.Min.X + g.size.X*vg.Length(k%g.columns), Y: c.Max.Y - g.size.Y*vg.Length(k/g.columns+1)}
		area := c
		area.Rectangle = vg.Rectangle{Min: corner, Max: corner.Add(g.size).Sub(vg.Point{X: gap, Y: panelCaption})}
		p := s.newPanel(area, f, panelBorder)
		p.backdrop(caption, whole)
		return p
	}
	for k, route := range routes {
		caption := fmt.Sprintf("%s: %s, profit %.6g", nameOf(route), plain.Count(len(route.Customers()), "visit"), route.Profit)
		if k == mostPanels-1 && len(s.Routes) > mostPanels {
			caption += fmt.Sprintf(" (%d more)", len(s.Routes)-mostPanels)
		}
		open(k, caption, s.Frame(route.Path()...)).route(route)
	}
	if len(s.Left) > 0 {
		open(len(routes), fmt.Sprintf("Not visited (%d)", len(s.Left)), whole).leftOut()
	}
}

func (p panel) leftOut() {
	space := newSpace(p.Rectangle)
	for _, v := range p.Left {
		p.marker(v.Index).draw(p.Canvas, p.at(v.Index))
		space.takeAround(p.at(v.Index), p.marker(v.Index).reach())
	}
	for _, v := range p.Left[:min(len(p.Left), mostNumerals)] {
		p.name(p.Canvas, space, v.Index, p.at(v.Index))
	}
}

// route draws one. Its stops have the numbers that they have in the timeline and on the driver's sheet.
func (p panel) route(route *agenda.Route) {
	const radius = 5.5
	c, at, line, path := p.Canvas, p.at, routeLine(route), route.Path()
	for k := 1; k < len(path); k++ {
		c.StrokeLines(line, []vg.Point{at(path[k-1]), at(path[k])})
		arrowhead(c, line.Color, at(path[k-1]), at(path[k]))
	}
	visits := slices.DeleteFunc(slices.Clone(route.Visits), func(v *agenda.Visit) bool { return v.Index == agenda.Gone })
	for _, v := range visits {
		if !v.Customer() {
			homeMarker(p.Roles[v.Index], route).draw(c, at(v.Index))
		}
	}
	var discs []vg.Point
	for _, v := range visits {
		m, centre := marker{radius: 2, fill: fillOf(v), border: paper}, at(v.Index)
		switch {
		case !v.Customer():
		case len(visits) > mostNumerals:
			m.draw(c, centre)
		default:
			// A later call at one place lies beside the earlier.
			for slices.ContainsFunc(discs, func(disc vg.Point) bool { return distance(disc, centre) < 1.6*radius }) {
				centre.X += vg.Length(math.Copysign(1, float64(p.Center().X-at(v.Index).X)))
			}
			m.radius, discs = radius, append(discs, centre)
			m.draw(c, centre)
			numeral(c, centre, v)
		}
	}
}
