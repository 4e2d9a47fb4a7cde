package picture

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/topstmin/topstmin/cmd/topstmin/internal/agenda"
	"github.com/topstmin/topstmin/cmd/topstmin/internal/plain"
)

const (
	panelWidth   vg.Length = 250
	panelCaption vg.Length = 18
	panelBorder  vg.Length = 12

	// mostPanels keeps the picture within what viewers open, and mostBackdrop does so for the grey dots on all of them.
	mostPanels   = 100
	mostBackdrop = 20_000
	// mostNumerals is the most stops of a route whose numbers leave its line in sight.
	mostNumerals = 30
)

// A grid holds a small map for each route, and one for the customers left out. All show the same area.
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

func (s *scene) drawPanels(c draw.Canvas) {
	g, f, routes := s.panelGrid(), s.Frame(), s.panelRoutes()
	// open draws the backdrop of a panel, and returns where each node lies on it.
	open := func(k int, caption string) (vg.Rectangle, func(i int) vg.Point) {
		const gap = 4
		corner := vg.Point{X: c.Min.X + g.size.X*vg.Length(k%g.columns), Y: c.Max.Y - g.size.Y*vg.Length(k/g.columns+1)}
		area := vg.Rectangle{Min: corner, Max: corner.Add(g.size).Sub(vg.Point{X: gap, Y: panelCaption})}
		c.SetLineStyle(draw.LineStyle{Color: rule, Width: 0.5})
		c.Stroke(area.Path())
		c.FillText(lettering(10, ink), vg.Point{X: area.Min.X, Y: area.Max.Y + 7}, caption)
		room, middle := area.Size().Sub(vg.Point{X: 2 * panelBorder, Y: 2 * panelBorder}), area.Min.Add(area.Max).Scale(0.5)
		scale := min(float64(room.X)/f.Width, float64(room.Y)/f.Height)
		at := func(i int) vg.Point {
			x, y := s.Position(i)
			return middle.Add(vg.Point{X: vg.Length((x - f.X) * f.Squeeze * scale), Y: vg.Length((y - f.Y) * scale)})
		}
		for i := 0; i < len(s.In.Nodes) && len(s.In.Nodes)*len(routes) <= mostBackdrop; i++ {
			fillRectangle(c, rule, vg.Rectangle{Min: at(i).Sub(vg.Point{X: 1, Y: 1}), Max: at(i).Add(vg.Point{X: 1, Y: 1})})
		}
		return area, at
	}
	for k, route := range routes {
		caption := fmt.Sprintf("%s: %s, profit %.6g", nameOf(route), plain.Count(len(route.Customers()), "visit"), route.Profit)
		if k == mostPanels-1 && len(s.Routes) > mostPanels {
			caption += fmt.Sprintf(" (%d more)", len(s.Routes)-mostPanels)
		}
		area, at := open(k, caption)
		s.plotPanel(c, area, route, at)
	}
	if len(s.Left) > 0 {
		area, at := open(len(routes), fmt.Sprintf("Not visited (%d)", len(s.Left)))
		space := newSpace(area)
		for _, v := range s.Left {
			s.marker(v.Index).draw(c, at(v.Index))
			space.takeAround(at(v.Index), s.marker(v.Index).reach())
		}
		for _, v := range s.Left[:min(len(s.Left), mostNumerals)] {
			s.name(c, space, v.Index, at(v.Index))
		}
	}
}

// plotPanel draws one route. Its stops have the numbers that they have in the timeline and on the driver's sheet.
func (s *scene) plotPanel(c draw.Canvas, area vg.Rectangle, route *agenda.Route, at func(i int) vg.Point) {
	const radius = 5.5
	line, path := routeLine(route), route.Path()
	for k := 1; k < len(path); k++ {
		c.StrokeLines(line, []vg.Point{at(path[k-1]), at(path[k])})
		arrowhead(c, line.Color, at(path[k-1]), at(path[k]))
	}
	visits := slices.DeleteFunc(slices.Clone(route.Visits), func(v *agenda.Visit) bool { return v.Index == agenda.Gone })
	for _, v := range visits {
		if !v.Customer() {
			homeMarker(s.Roles[v.Index], route).draw(c, at(v.Index))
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
			for slices.ContainsFunc(discs, func(p vg.Point) bool { return distance(p, centre) < 1.6*radius }) {
				centre.X += vg.Length(math.Copysign(1, float64((area.Min.X+area.Max.X)/2-at(v.Index).X)))
			}
			m.radius, discs = radius, append(discs, centre)
			m.draw(c, centre)
			numeral(c, centre, v)
		}
	}
}
