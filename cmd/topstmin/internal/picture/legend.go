package picture

import (
	"fmt"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/topstmin/topstmin/cmd/topstmin/internal/agenda"
	"github.com/topstmin/topstmin/cmd/topstmin/internal/plain"
)

const (
	legendRow    vg.Length = 18
	legendSymbol vg.Length = 26
)

type legendEntry struct {
	label  string
	symbol func(c draw.Canvas, at vg.Point)
}

type legendHome struct {
	role  agenda.Role
	label string
}

func lineSymbol(style draw.LineStyle) func(draw.Canvas, vg.Point) {
	return func(c draw.Canvas, at vg.Point) {
		c.StrokeLine2(style, at.X-legendSymbol/2, at.Y, at.X+legendSymbol/2, at.Y)
	}
}

func (s *scene) drawLegend(c draw.Canvas) {
	entries := s.stopEntries()
	room := int(c.Size().Y/legendRow) - len(entries) - 1
	for r, route := range s.Routes {
		if r == room {
			entries = append(entries, legendEntry{"and " + plain.Count(len(s.Routes)-r, "more route"), func(draw.Canvas, vg.Point) {}})
			break
		}
		entries = append(entries, legendEntry{fmt.Sprintf("%s: profit %.6g", nameOf(route), route.Profit), lineSymbol(routeLine(route))})
	}
	for k, entry := range entries {
		y := c.Max.Y - legendRow*(vg.Length(k)+0.5)
		entry.symbol(c, vg.Point{X: c.Min.X + legendSymbol/2, Y: y})
		c.FillText(lettering(10, ink), vg.Point{X: c.Min.X + legendSymbol + 6, Y: y}, entry.label)
	}
}

// stopEntries explains the symbols that the map uses, and no others.
func (s *scene) stopEntries() []legendEntry {
	var entries []legendEntry
	homes := []legendHome{{agenda.IsStart | agenda.IsEnd, "Start and end"}, {agenda.IsStart, "Start"}, {agenda.IsEnd, "End"}}
	if slices.Contains(s.Roles, agenda.IsStart) {
		homes = homes[1:] // the first two have one symbol
	}
	for _, home := range homes {
		if slices.Contains(s.Roles, home.role) {
			entries = append(entries, legendEntry{home.label, homeMarker(home.role, nil).draw})
		}
	}
	add := func(label string, m marker, customers []int) {
		if len(customers) > 0 {
			entries = append(entries, legendEntry{fmt.Sprintf("%s (%d)", label, len(customers)), m.draw})
		}
	}
	const radius = 3.6
	hollow := customerMarker(radius, nil, false, false)
	unvisited := s.customers(func(i int) bool { return !s.visited(i) })
	if len(s.Routes) == 0 {
		add("Customer", hollow, unvisited)
	} else {
		add("Visited", marker{radius: radius, fill: faint, border: faint}, s.customers(s.visited))
		add("Not visited", hollow, unvisited)
	}
	diamond := customerMarker(radius, nil, true, false)
	if !slices.ContainsFunc(unvisited, s.mandatory) {
		diamond.fill = faint
	}
	add("Mandatory", diamond, s.customers(s.mandatory))
	add("In a conflict", customerMarker(radius, nil, false, true), s.customers(func(i int) bool { return s.conflicting[i] }))
	add("Done", marker{radius: radius, fill: shade, border: faint}, s.customers(func(i int) bool { return s.visited(i) && s.Calls[i][0].Done }))
	if len(s.pairs) > 0 {
		entries = append(entries, legendEntry{"May not share a route", lineSymbol(conflictLine)})
	}
	return entries
}
