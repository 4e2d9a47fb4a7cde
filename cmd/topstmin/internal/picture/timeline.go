package picture

import (
	"fmt"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/clock"
)

const (
	// A row has room for two lines of names beside its bars. With many routes rows are thin, and have none.
	namedRow        vg.Length = 44
	thinRow         vg.Length = 14
	mostNamedRoutes           = 12
	// mostRoutes keeps the picture within what viewers open.
	mostRoutes = 200

	timelineAxis vg.Length = 58
	barHeight    vg.Length = 10

	// Windows hang below the bars, on so many levels in turn.
	windowLevels           = 4
	windowStep   vg.Length = 3.5
)

func (s *scene) namedRows() bool { return len(s.routes) <= mostNamedRoutes }

// windowRoom is the height that a row keeps for windows.
func (s *scene) windowRoom() vg.Length {
	if s.windows {
		return windowLevels * windowStep
	}
	return 0
}

func (s *scene) rowHeight() vg.Length {
	if s.namedRows() {
		return namedRow + s.windowRoom()
	}
	return thinRow + s.windowRoom()*1.2
}

func (s *scene) rows() []route { return s.routes[:min(len(s.routes), mostRoutes)] }

func (s *scene) timelineHeight() vg.Length {
	if len(s.routes) == 0 {
		return 0
	}
	return timelineAxis + s.rowHeight()*vg.Length(len(s.rows()))
}

// drawTimeline puts row r at height -r, so that the first is on top.
func (s *scene) drawTimeline(c draw.Canvas) {
	p := newAxes()
	key := "line: travel, bar: service, outlined: mandatory"
	if s.windows {
		key += ", dotted: waiting, bracket: window"
	}
	if !s.sameShifts() {
		key += ", shaded: shift"
	}
	p.X.Label.Text = "time (" + key + ")"
	if len(s.routes) > mostRoutes {
		p.X.Label.Text += fmt.Sprintf(", first %d of %d routes", mostRoutes, len(s.routes))
	}
	first, last := math.Inf(1), 0.0
	var ticks plot.ConstantTicks
	for r, route := range s.rows() {
		first, last = min(first, route.shift.From), max(last, route.over())
		label := route.name + ", travel " + figure(route.Travel)
		if s.namedRows() {
			label = route.name + "\ntravel " + figure(route.Travel)
		}
		ticks = append(ticks, plot.Tick{Value: float64(-r), Label: label})
	}
	// A limit far beyond every route would squeeze them into a corner.
	farthest := first + 3*(last-first)
	for _, route := range s.rows() {
		if route.shift.Until <= farthest {
			last = max(last, route.shift.Until)
		}
	}
	p.X.Min, p.X.Max = first, first+max(1.02*(last-first), instance.Tolerance, 1e-9*first)
	if s.in.ClockTimes {
		p.X.Tick.Marker = plot.TickerFunc(clockTicks)
	}
	p.Y.Min, p.Y.Max = 0.5-float64(len(s.rows()))-float64(s.windowRoom()/2/s.rowHeight()), 0.5+float64(barHeight/s.rowHeight())
	p.Y.Tick.Marker, p.Y.Tick.Label.Color = ticks, ink
	p.Add(plotterFunc(s.plotTimeline))
	p.Draw(c)
}

func (s *scene) sameShifts() bool {
	for _, route := range s.routes {
		if first := s.routes[0].shift; route.shift.From != first.From || route.shift.Until != first.Until {
			return false
		}
	}
	return true
}

// clockTicks marks round clock times.
func clockTicks(low, high float64) []plot.Tick {
	const most = 13
	for _, step := range []float64{1, 2, 5, 10, 15, 30, 60, 120, 240, 360, 720, 1440} {
		if (high-low)/step > most || high > 1e6 {
			continue
		}
		var ticks []plot.Tick
		for t := step * math.Ceil(low/step); t <= high; t += step {
			ticks = append(ticks, plot.Tick{Value: t, Label: clock.Format(t)})
		}
		return ticks
	}
	return roundTicks(low, high)
}

func (s *scene) plotTimeline(c draw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&c)
	x := func(t float64) vg.Length { return toX(min(max(t, p.X.Min), p.X.Max)) }
	shaded := !s.sameShifts()
	if until := s.routes[0].shift.Until; !shaded && until <= p.X.Max {
		c.StrokeLine2(draw.LineStyle{Color: faint, Width: 0.8, Dashes: []vg.Length{3, 3}}, x(until), c.Min.Y, x(until), c.Max.Y)
		style, label := lettering(9, faint), fmt.Sprintf("limit %.10g", until)
		if style.XAlign = text.XRight; s.in.ClockTimes {
			label = "shift ends " + clock.Exact(until)
		}
		c.FillText(style, vg.Point{X: x(until) - 3, Y: c.Max.Y - 4}, label)
	}
	for r, route := range s.rows() {
		row := timelineRow{Canvas: c, x: x, y: toY(float64(-r)), line: routeLine(route.vehicle)}
		row.line.Dashes = nil // They would pass for waiting.
		if shaded {
			fillRectangle(c, shade, row.bar(route.shift.From, route.shift.Until, barHeight+3))
		}
		s.plotRoute(row, route)
	}
}

// A timelineRow is the place of one route.
type timelineRow struct {
	draw.Canvas
	x    func(time float64) vg.Length
	y    vg.Length
	line draw.LineStyle
}

func (row timelineRow) bar(from, until float64, height vg.Length) vg.Rectangle {
	left := row.x(from)
	right := max(row.x(until), left+1.2) // a stop with no service still shows
	return vg.Rectangle{Min: vg.Point{X: left, Y: row.y - height/2}, Max: vg.Point{X: right, Y: row.y + height/2}}
}

func (s *scene) plotRoute(row timelineRow, route route) {
	names := nameLines{offsets: [2]vg.Length{barHeight + 1, -barHeight}, ends: [2]vg.Length{row.Min.X, row.Min.X}}
	if s.windows {
		names.offsets[1] = 2 * barHeight
	}
	for k, stop := range route.Stops {
		begin := stop.Arrival + stop.Wait
		if k > 0 {
			row.StrokeLine2(row.line, row.x(route.Stops[k-1].Departure), row.y, row.x(stop.Arrival), row.y)
		}
		if stop.Wait > 0 {
			row.StrokeLine2(waitingLine, row.x(stop.Arrival), row.y, row.x(begin), row.y)
		}
	}
	for k, stop := range route.Stops {
		begin := stop.Arrival + stop.Wait
		bar := row.bar(begin, stop.Departure, barHeight)
		if s.home[stop.Node] != noHome {
			fillRectangle(row.Canvas, faint, bar)
			continue
		}
		row.window(&s.in.Nodes[stop.Node], begin, k%windowLevels)
		fillRectangle(row.Canvas, row.line.Color, bar)
		if s.mandatory(stop.Node) {
			row.SetLineStyle(draw.LineStyle{Color: ink, Width: 1.3})
			row.Stroke(bar.Path())
		}
		if s.namedRows() {
			names.write(row, (bar.Min.X+bar.Max.X)/2, shorten(s.in.ID(stop.Node).String(), 24))
		}
	}
}

// window draws a bracket over the times at which service may begin, and ties it to the time at which it does.
func (row timelineRow) window(node *instance.Node, begin float64, level int) {
	if !hasWindow(*node) {
		return
	}
	latest := math.Inf(1)
	if node.Latest != nil {
		latest = *node.Latest
	}
	const tick = 1.4
	style, y := draw.LineStyle{Color: faint, Width: 0.6}, row.y-barHeight/2-windowStep*vg.Length(level+1)
	row.StrokeLine2(style, row.x(node.Earliest), y, row.x(latest), y)
	row.StrokeLine2(style, row.x(begin), row.y, row.x(begin), y)
	for _, t := range []float64{node.Earliest, latest} {
		if x := row.x(t); x > row.Min.X && x < row.Max.X {
			row.StrokeLine2(style, x, y-tick, x, y+tick)
		}
	}
}

// nameLines are the two lines of names along a route's bars. The second is used where the first is taken.
type nameLines struct {
	offsets, ends [2]vg.Length
}

// write leaves out a name that has no room.
func (n *nameLines) write(row timelineRow, x vg.Length, name string) {
	style := lettering(8, ink)
	width := style.Width(name)
	left := min(max(x-width/2, row.Min.X+3), row.Max.X-width)
	for k, offset := range n.offsets {
		if left >= n.ends[k] {
			row.FillText(style, vg.Point{X: left, Y: row.y + offset}, name)
			n.ends[k] = left + width + 4
			return
		}
	}
}
