package picture

import (
	"fmt"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/topstmin/topstmin/cmd/topstmin/internal/plain"
	"github.com/topstmin/topstmin/instance"
)

const (
	// A row has room for names above and below its bar. With many routes rows are thin, and have none.
	namedRow        vg.Length = 44
	thinRow         vg.Length = 14
	mostNamedRoutes           = 12
	// mostRoutes keeps the picture within what viewers open.
	mostRoutes = 200

	timelineAxis vg.Length = 58
	barHeight    vg.Length = 10
)

func (s *scene) rowHeight() vg.Length {
	if len(s.routes) > mostNamedRoutes {
		return thinRow
	}
	return namedRow
}

func (s *scene) rows() int { return min(len(s.routes), mostRoutes) }

func (s *scene) timelineHeight() vg.Length {
	if len(s.routes) == 0 {
		return 0
	}
	return timelineAxis + s.rowHeight()*vg.Length(s.rows())
}

// drawTimeline puts route r at height -r, so that the first is on top.
func (s *scene) drawTimeline(c draw.Canvas) {
	p := newAxes()
	p.X.Label.Text = "time (line: travel, bar: service, outlined: mandatory)"
	if len(s.routes) > mostRoutes {
		p.X.Label.Text += fmt.Sprintf(", first %d of %d routes", mostRoutes, len(s.routes))
	}
	longest := 0.0
	var ticks plot.ConstantTicks
	for r, route := range s.routes[:s.rows()] {
		longest = max(longest, route.Duration)
		ticks = append(ticks, plot.Tick{Value: float64(-r), Label: fmt.Sprintf("Route %d", r+1)})
	}
	// A limit far beyond every route would squeeze them into a corner.
	if s.in.MaxDuration <= 3*longest {
		longest = max(longest, s.in.MaxDuration)
	}
	p.X.Min, p.X.Max = 0, max(1.02*longest, instance.Tolerance)
	p.Y.Min, p.Y.Max = 0.5-float64(s.rows()), 0.5+float64(barHeight/s.rowHeight())
	p.Y.Tick.Marker, p.Y.Tick.Label.Color = ticks, ink
	p.Add(plotterFunc(s.plotTimeline))
	p.Draw(c)
}

func (s *scene) plotTimeline(c draw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&c)
	if s.in.MaxDuration <= p.X.Max {
		x := toX(s.in.MaxDuration)
		c.StrokeLine2(draw.LineStyle{Color: faint, Width: 0.8, Dashes: []vg.Length{3, 3}}, x, c.Min.Y, x, c.Max.Y)
		style := lettering(9, faint)
		style.XAlign = text.XRight
		c.FillText(style, vg.Point{X: x - 3, Y: c.Max.Y - 4}, "limit "+plain.Number(s.in.MaxDuration))
	}
	for r, route := range s.routes[:s.rows()] {
		y, line := toY(float64(-r)), routeLine(r)
		c.StrokeLine2(line, toX(0), y, toX(route.Duration), y)
		names := nameLanes{y: y, ends: [2]vg.Length{c.Min.X, c.Min.X}}
		for _, stop := range route.Stops {
			bar := vg.Rectangle{Min: vg.Point{X: toX(stop.Arrival), Y: y - barHeight/2}, Max: vg.Point{X: toX(stop.Departure), Y: y + barHeight/2}}
			bar.Max.X = max(bar.Max.X, bar.Min.X+1.2) // a stop with no service still shows
			if !s.in.IsCustomer(stop.Node) {
				fillRectangle(c, faint, bar)
				continue
			}
			fillRectangle(c, line.Color, bar)
			if s.mandatory(stop.Node) {
				c.SetLineStyle(draw.LineStyle{Color: ink, Width: 1.3})
				c.Stroke(bar.Path())
			}
			if s.rowHeight() == namedRow {
				names.write(c, (bar.Min.X+bar.Max.X)/2, shorten(s.in.ID(stop.Node).String(), 24))
			}
		}
	}
}

// nameLanes are the two lines of names along a route's bars: above them, and below if that is taken.
type nameLanes struct {
	y    vg.Length
	ends [2]vg.Length
}

// write leaves out a name that has no room.
func (n *nameLanes) write(c draw.Canvas, x vg.Length, name string) {
	style := lettering(8, ink)
	width := style.Width(name)
	left := min(max(x-width/2, c.Min.X+3), c.Max.X-width)
	for lane, offset := range []vg.Length{barHeight + 1, -barHeight} {
		if left >= n.ends[lane] {
			c.FillText(style, vg.Point{X: left, Y: n.y + offset}, name)
			n.ends[lane] = left + width + 4
			return
		}
	}
}
