package picture

import (
	"image/color"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/topstmin/topstmin/cmd/topstmin/internal/agenda"
)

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
			row.StrokeLine2(waitingLineOf(v), bar.Min.X, row.y, row.x(span.Until), row.y)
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

// waitingLineOf tells what a wait is for, also where there is no room to say so.
func waitingLineOf(v *agenda.Visit) draw.LineStyle {
	line := waitingLine
	if waitsForCrew(v) {
		line.Color, line.Width = v.With[0].Colour.Hue(), 3
	} else if waitsForGap(v) {
		line.Dashes = []vg.Length{4, 2}
	}
	return line
}

func waitsForCrew(v *agenda.Visit) bool { return v.WaitsFor == "crew" && len(v.With) > 0 }

func waitsForGap(v *agenda.Visit) bool { return v.WaitsFor == "gap" || v.WaitsFor == "next_call" }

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
	if v.Change != "" {
		corner := min(barHeight/2, bar.Size().X)
		row.FillPolygon(ink, []vg.Point{bar.Min, bar.Min.Add(vg.Point{X: corner}), bar.Min.Add(vg.Point{Y: corner})})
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
