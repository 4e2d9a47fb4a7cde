package picture

import (
	"fmt"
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
	add(s.anyVisit(func(v *agenda.Visit) bool { return v.Change != "" }), "dark corner: changed")
	add(s.anyVisit(func(v *agenda.Visit) bool { return v.Wait > 0 }), "dotted: waiting")
	add(s.anyVisit(waitsForCrew), "dotted in colour: for the crew")
	add(s.anyVisit(waitsForGap), "dashed: for a gap")
	add(slices.ContainsFunc(s.Routes, func(r *agenda.Route) bool { return len(r.Breaks) > 0 }), "hollow: break")
	add(s.windows, "bracket: window")
	add(!s.sameShifts(), "shaded: shift")
	const mostOnALine = 7
	if len(marks) > mostOnALine {
		marks[len(marks)/2] = "\n" + marks[len(marks)/2]
	}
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
