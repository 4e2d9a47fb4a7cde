package picture

import (
	"gonum.org/v1/plot/vg"

	"github.com/topstmin/topstmin/cmd/topstmin/internal/agenda"
)

// How much a name in the timeline says.
const (
	idAlone = iota
	withCompany
	withWaitAndChange
)

type placedName struct {
	at   vg.Point
	text string
}

// nameSpans names a route's visits and breaks, in the most detail that leaves room for as many names as ids alone do.
func (s *scene) nameSpans(row timelineRow, spans []agenda.Span) {
	var best []placedName
	for _, detail := range []int{withWaitAndChange, withCompany, idAlone} {
		if names := s.placeNames(row, spans, detail); len(names) > len(best) {
			best = names
		}
	}
	for _, name := range best {
		row.FillText(lettering(8, ink), name.at, name.text)
	}
}

// placeNames uses two lines along the bars, the second where the first is taken. It leaves out what has no room.
func (s *scene) placeNames(row timelineRow, spans []agenda.Span, detail int) []placedName {
	offsets, ends := [2]vg.Length{barHeight + 3, -barHeight}, [2]vg.Length{row.Min.X, row.Min.X}
	if s.windows {
		offsets[1] = 2*barHeight + 2
	}
	var names []placedName
	for _, span := range spans {
		text := s.spanName(span, detail)
		width := lettering(8, ink).Width(text)
		left := min(max((row.x(span.From)+row.x(span.Until)-width)/2, row.Min.X+3), row.Max.X-width)
		for k, offset := range offsets {
			if text != "" && left >= ends[k] {
				names, ends[k] = append(names, placedName{vg.Point{X: left, Y: row.y + offset}, text}), left+width+4
				break
			}
		}
	}
	return names
}

func (s *scene) spanName(span agenda.Span, detail int) string {
	v := span.Visit
	if span.Activity == agenda.Resting {
		return "break"
	}
	if span.Activity != agenda.Serving || !v.Customer() {
		return ""
	}
	name, cause := shorten(v.ID.String(), 24), s.WaitsFor(v)
	waits := detail == withWaitAndChange && cause != "" && cause != agenda.TheWindow
	if detail >= withCompany && len(v.With) > 0 && (!waits || cause != v.Company()) {
		name += ", with " + shorten(v.Company(), 24)
	}
	if waits {
		name += ", waits for " + shorten(cause, 32)
	}
	if detail == withWaitAndChange && v.Change != "" {
		name += " (" + shorten(v.Change, 24) + ")"
	}
	return name
}
