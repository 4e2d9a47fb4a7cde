package picture

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/topstmin/topstmin/cmd/topstmin/internal/agenda"
	"github.com/topstmin/topstmin/internal/clock"
)

const (
	// A row has room for two lines of names beside its bars. With many routes rows are thin, and have none.
	namedRow        vg.Length = 44
	thinRow         vg.Length = 14
	mostNamedRoutes           = 20
	// mostRoutes keeps the picture within what viewers open.
	mostRoutes = 200

	timelineAxis vg.Length = 58
	barHeight    vg.Length = 10

	// Windows hang below the bars, on so many levels in turn.
	windowLevels           = 4
	windowStep   vg.Length = 3.5
)

func (s *scene) namedRows() bool { return len(s.Routes) <= mostNamedRoutes }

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

func (s *scene) rows() []*agenda.Route { return s.Routes[:min(len(s.Routes), mostRoutes)] }

func (s *scene) timelineHeight() vg.Length {
	if len(s.Routes) == 0 {
		return 0
	}
	return timelineAxis + s.rowHeight()*vg.Length(len(s.rows()))
}

// drawTimeline puts row r at height -r, so that the first is on top.
func (s *scene) drawTimeline(c draw.Canvas) {
	p := newAxes()
	p.X.Label.Text = "time (" + s.key() + ")"
	if len(s.Routes) > mostRoutes {
		p.X.Label.Text += fmt.Sprintf(", first %d of %d routes", mostRoutes, len(s.Routes))
	}
	var ticks plot.ConstantTicks
	for r, route := range s.rows() {
		label := nameOf(route) + ", travel " + figure(route.Travel)
		if s.namedRows() {
			label = strings.TrimSpace(nameOf(route) + "\ntravel " + figure(route.Travel) + "\n" + shorten(s.LoadText(route), 28))
		}
		ticks = append(ticks, plot.Tick{Value: float64(-r), Label: label})
	}
	p.X.Min, p.X.Max = s.Hours()
	if step := s.ClockStep(p.X.Min, p.X.Max, 13); step > 0 {
		var hours plot.ConstantTicks
		for t := step * math.Ceil(p.X.Min/step); t <= p.X.Max; t += step {
			hours = append(hours, plot.Tick{Value: t, Label: clock.Format(t)})
		}
		p.X.Tick.Marker = hours
	}
	p.Y.Min, p.Y.Max = 0.5-float64(len(s.rows()))-float64(s.windowRoom()/2/s.rowHeight()), 0.5+float64(barHeight/s.rowHeight())
	p.Y.Tick.Marker, p.Y.Tick.Label.Color = ticks, ink
	p.Add(plotterFunc(s.plotTimeline))
	p.Draw(c)
}

// key explains the marks that the timeline uses, and no others.
func (s *scene) key() string {
	marks := []string{"line: travel", "bar: service"}
	add := func(used bool, mark string) {
		if used {
			marks = append(marks, mark)
		}
	}
	add(s.anyVisit(func(v *agenda.Visit) bool { return v.Node.Mandatory }), "outlined: mandatory")
	add(s.anyVisit(func(v *agenda.Visit) bool { return len(v.With) > 0 }), "striped: with another")
	add(s.anyVisit(func(v *agenda.Visit) bool { return v.Done }), "pale: done")
	add(s.anyVisit(func(v *agenda.Visit) bool { return v.Wait > 0 }), "dotted: waiting")
	add(slices.ContainsFunc(s.Routes, func(r *agenda.Route) bool { return len(r.Breaks) > 0 }), "hollow: break")
	add(s.windows, "bracket: window")
	add(!s.sameShifts(), "shaded: shift")
	return strings.Join(marks, ", ")
}

func (s *scene) sameShifts() bool {
	for _, route := range s.Routes {
		if first := s.Routes[0].Shift; route.Shift.From != first.From || route.Shift.Until != first.Until {
			return false
		}
	}
	return true
}

func (s *scene) plotTimeline(c draw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&c)
	x := func(t float64) vg.Length { return toX(min(max(t, p.X.Min), p.X.Max)) }
	shaded := !s.sameShifts()
	if until := s.Routes[0].Shift.Until; !shaded && until <= p.X.Max {
		label := fmt.Sprintf("limit %.10g", until)
		if s.In.ClockTimes {
			label = "shift ends " + clock.Exact(until)
		}
		verticalRule(c, x(until), draw.LineStyle{Color: faint, Width: 0.8, Dashes: []vg.Length{3, 3}}, label)
	}
	for r, route := range s.rows() {
		row := timelineRow{Canvas: c, x: x, y: toY(float64(-r)), line: routeLine(route)}
		row.line.Dashes = nil // They would pass for waiting.
		if shaded {
			fillRectangle(c, shade, row.bar(route.Shift.From, route.Shift.Until, barHeight+3))
		}
		s.plotRoute(row, route)
	}
	if now := s.File.Now; now != nil {
		verticalRule(c, x(*now), draw.LineStyle{Color: ink, Width: 1}, "now "+s.Time(*now))
	}
}

func verticalRule(c draw.Canvas, x vg.Length, line draw.LineStyle, label string) {
	c.StrokeLine2(line, x, c.Min.Y, x, c.Max.Y)
	style := lettering(9, line.Color)
	left := x - 3 - style.Width(label)
	if left < c.Min.X {
		left = x + 3
	}
	c.FillText(style, vg.Point{X: left, Y: c.Max.Y - 4}, label)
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

func (s *scene) plotRoute(row timelineRow, route *agenda.Route) {
	spans := s.Spans(route)
	for _, span := range spans {
		v, bar := span.Visit, row.bar(span.From, span.Until, barHeight)
		switch {
		case span.Activity == agenda.Driving:
			row.StrokeLine2(row.line, bar.Min.X, row.y, row.x(span.Until), row.y)
		case span.Activity == agenda.Waiting:
			row.StrokeLine2(waitingLine, bar.Min.X, row.y, row.x(span.Until), row.y)
		case span.Activity == agenda.Resting:
			row.box(bar, paper, draw.LineStyle{Color: row.line.Color, Width: 0.9})
		case !v.Customer():
			fillRectangle(row.Canvas, faint, bar)
		default:
			s.plotVisit(row, v, bar)
		}
	}
	if s.namedRows() {
		s.nameSpans(row, spans)
	}
}

func (row timelineRow) box(bar vg.Rectangle, fill color.Color, outline draw.LineStyle) {
	fillRectangle(row.Canvas, fill, bar)
	row.SetLineStyle(outline)
	row.Stroke(bar.Path())
}

func (s *scene) plotVisit(row timelineRow, v *agenda.Visit, bar vg.Rectangle) {
	row.window(v)
	if v.Node.Mandatory {
		row.box(bar, fillOf(v), draw.LineStyle{Color: ink, Width: 1.3})
	} else {
		row.box(bar, fillOf(v), draw.LineStyle{Color: paper, Width: 0.5})
	}
	// A stripe on top for each vehicle that is met there.
	const stripe = 2.5
	for k, other := range v.With {
		bottom := bar.Max.Y + stripe*vg.Length(k)
		fillRectangle(row.Canvas, other.Colour.Hue(), vg.Rectangle{Min: vg.Point{X: bar.Min.X, Y: bottom}, Max: vg.Point{X: bar.Max.X, Y: bottom + stripe}})
	}
	if s.tangled && bar.Size().X > 9 {
		numeral(row.Canvas, vg.Point{X: (bar.Min.X + bar.Max.X) / 2, Y: row.y}, v)
	}
}

// window draws a bracket over the times at which service may begin, and ties it to the time at which it does.
func (row timelineRow) window(v *agenda.Visit) {
	w, ok := v.Window()
	if !ok {
		return
	}
	const tick = 1.4
	style, y := draw.LineStyle{Color: faint, Width: 0.6}, row.y-barHeight/2-windowStep*vg.Length(v.Number%windowLevels+1)
	row.StrokeLine2(style, row.x(w.Earliest), y, row.x(w.Latest), y)
	row.StrokeLine2(style, row.x(v.Begin()), row.y, row.x(v.Begin()), y)
	for _, t := range []float64{w.Earliest, w.Latest} {
		if x := row.x(t); x > row.Min.X && x < row.Max.X {
			row.StrokeLine2(style, x, y-tick, x, y+tick)
		}
	}
}
