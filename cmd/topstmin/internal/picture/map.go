package picture

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/topstmin/topstmin/instance"
)

const (
	// Past these counts, lines between conflicting stops and names of optional ones would hide the routes.
	mostConflictLines = 25
	mostNames         = 150

	// mapBorder is the room around the outermost stops.
	mapBorder vg.Length = 30
	// shortestArrowLeg is the least length of a leg that has room for an arrowhead.
	shortestArrowLeg vg.Length = 28
)

// mapSize grows with the number of stops, and follows the shape of the area within reason.
func (s *scene) mapSize() (width, height vg.Length) {
	width = vg.Length(min(max(500+18*math.Sqrt(float64(len(s.In.Nodes))), 620), 1500))
	if s.In.Coordinates == instance.NoCoordinates {
		return width, 0
	}
	if s.tangled {
		g := s.panelGrid()
		return vg.Length(g.columns)*g.size.X - legendWidth, vg.Length(g.rows) * g.size.Y
	}
	f := s.Frame()
	return width, width * vg.Length(min(max(f.Height/f.Width, 0.55), 1.1))
}

func (s *scene) markerRadius() vg.Length {
	return vg.Length(min(max(9/math.Pow(float64(len(s.In.Nodes)), 0.21), 1.6), 4.2))
}

func (s *scene) drawMap(c draw.Canvas) {
	p := newAxes()
	p.X.Label.Text, p.Y.Label.Text = "x", "y"
	if s.In.Coordinates == instance.Geographic {
		p.X.Label.Text, p.Y.Label.Text = "longitude", "latitude"
	}
	// Both axes get one scale. The room that is left for the data depends on the tick labels, hence two passes.
	f, room := s.Frame(), c.Size()
	for range 2 {
		scale := max(f.Width/float64(room.X-2*mapBorder), f.Height/float64(room.Y-2*mapBorder))
		halfWidth, halfHeight := scale*float64(room.X)/f.Squeeze/2, scale*float64(room.Y)/2
		p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = f.X-halfWidth, f.X+halfWidth, f.Y-halfHeight, f.Y+halfHeight
		room = p.DataCanvas(c).Size()
	}
	p.Add(plotterFunc(s.plotMap))
	p.Draw(c)
}

func (s *scene) plotMap(c draw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&c)
	points := make([]vg.Point, len(s.In.Nodes))
	for i := range points {
		x, y := s.Position(i)
		points[i] = vg.Point{X: toX(x), Y: toY(y)}
	}
	space := newSpace(c.Rectangle)
	for _, pair := range s.pairs {
		c.StrokeLines(conflictLine, []vg.Point{points[pair[0]], points[pair[1]]})
		space.cross(points[pair[0]], points[pair[1]])
	}
	for _, route := range s.Routes {
		line, path := routeLine(route), route.Path()
		for k := 1; k < len(path); k++ {
			from, to := points[path[k-1]], points[path[k]]
			c.StrokeLines(line, []vg.Point{from, to})
			arrowhead(c, line.Color, from, to)
			space.cross(from, to)
		}
	}

	// In order of importance: the first is drawn on top, and has the first choice of a place for its name.
	var nodes []int
	for i, role := range s.Roles {
		if role != 0 {
			nodes = append(nodes, i)
		}
	}
	nodes = slices.Concat(nodes, s.customers(s.mandatory),
		s.customers(func(i int) bool { return !s.mandatory(i) && s.visited(i) }),
		s.customers(func(i int) bool { return !s.mandatory(i) && !s.visited(i) }))
	for _, i := range slices.Backward(nodes) {
		m := s.marker(i)
		m.draw(c, points[i])
		space.takeAround(points[i], m.reach())
	}
	for _, i := range nodes {
		if len(nodes) <= mostNames || s.Roles[i] != 0 || s.mandatory(i) {
			s.name(c, space, i, points[i])
		}
	}
}

func (s *scene) marker(i int) marker {
	if s.Roles[i] != 0 {
		return homeMarker(s.Roles[i], s.routeOf[i])
	}
	m := customerMarker(s.markerRadius(), s.routeOf[i], s.mandatory(i), s.conflicting[i])
	if s.visited(i) {
		m.fill = fillOf(s.Calls[i][0])
	}
	return m
}

// name writes the id of node i beside it, if there is room.
func (s *scene) name(c draw.Canvas, space *space, i int, at vg.Point) {
	style := lettering(min(max(2.3*s.markerRadius(), 7), 9.5), ink)
	if s.Roles[i] == 0 && !s.visited(i) && len(s.Routes) > 0 {
		style.Color = faint
	}
	label := shorten(s.In.ID(i).String(), 24)
	if group := s.In.Nodes[i].Group; group != "" && s.conflicting[i] {
		label += " (" + shorten(group, 12) + ")"
	}
	if box, ok := space.place(at, s.marker(i).reach(), vg.Point{X: style.Width(label), Y: style.Font.Size}); ok {
		fillRectangle(c, paper, box)
		c.FillText(style, vg.Point{X: box.Min.X, Y: (box.Min.Y + box.Max.Y) / 2}, label)
	}
}

func distance(a, b vg.Point) vg.Length {
	return vg.Length(math.Hypot(float64(b.X-a.X), float64(b.Y-a.Y)))
}

// arrowhead shows the direction of a leg, just past its middle, so that those of a leg there and back stay apart.
func arrowhead(c draw.Canvas, colour color.Color, from, to vg.Point) {
	length := distance(from, to)
	if length < shortestArrowLeg {
		return
	}
	along := to.Sub(from).Scale(4 / length)
	middle := from.Add(to).Scale(0.5).Add(along.Scale(1.5))
	across := vg.Point{X: -along.Y, Y: along.X}.Scale(0.8)
	c.FillPolygon(colour, []vg.Point{middle.Add(along), middle.Sub(along).Add(across), middle.Sub(along).Sub(across)})
}
