package render

import (
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/topstmin/topstmin/bnc/result"
	"github.com/topstmin/topstmin/cmd/topstmin/internal/agenda"
	"github.com/topstmin/topstmin/cmd/topstmin/internal/plain"
	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/clock"
)

// A cell of a table is nil if it is empty, and else a string, an int, a bool, a float64 that is shown in full, or one
// of these.
type (
	// moment is a clock time, in minutes.
	moment float64
	// measure is a computed number, whose last digits mean nothing.
	measure float64
)

// when returns a cell that is empty unless the condition holds.
func when(condition bool, cell any) any {
	if condition {
		return cell
	}
	return nil
}

// timeCell returns the cell for a point in time.
func timeCell(d *agenda.Day, t float64) any {
	if d.In.ClockTimes {
		return moment(t)
	}
	return measure(t)
}

// A column of an itinerary has a cell for each visit.
type column struct {
	heading string
	cell    func(*agenda.Visit) any
}

// ofKind returns the heading of a column for one kind of load.
func ofKind(heading, kind string) string {
	if kind == "" {
		return heading
	}
	return heading + "." + kind
}

// columns returns those of the itinerary. Programs count on their order, so new ones go last.
func columns(d *agenda.Day) []column {
	type visit = *agenda.Visit
	var columns []column
	add := func(shown bool, heading string, cell func(visit) any) {
		if shown {
			columns = append(columns, column{heading, cell})
		}
	}
	onRoute := func(shown bool, heading string, cell func(visit) any) {
		add(shown, heading, func(v visit) any {
			if v.Route == nil {
				return nil
			}
			return cell(v)
		})
	}
	some := func(has func(instance.Node) bool) bool { return slices.ContainsFunc(d.In.Nodes, has) }
	planar, geographic := d.In.Coordinates == instance.Planar, d.In.Coordinates == instance.Geographic
	windows := some(func(n instance.Node) bool { return agenda.Windows(&n) != nil })
	crews := some(func(n instance.Node) bool { return n.Crew > 1 })
	waits := windows || crews || some(func(n instance.Node) bool { return n.After != nil })

	onRoute(true, "route", func(v visit) any { return v.Route.Driver.Number })
	onRoute(true, "stop", func(v visit) any { return v.Number })
	add(true, "id", func(v visit) any { return v.ID.String() })
	add(true, "status", func(v visit) any { return string(v.Status) })
	onRoute(true, "arrival", func(v visit) any { return timeCell(d, v.Arrival) })
	onRoute(true, "departure", func(v visit) any { return timeCell(d, v.Departure) })
	add(true, "profit", func(v visit) any { return when(d.Leads(v), v.Node.Profit) })
	add(true, "mandatory", func(v visit) any { return when(v.Customer(), v.Node.Mandatory) })
	add(true, "group", func(v visit) any { return v.Node.Group })
	add(planar, "x", func(v visit) any { return when(v.Index != agenda.Gone, v.Node.X) })
	add(planar, "y", func(v visit) any { return when(v.Index != agenda.Gone, v.Node.Y) })
	add(geographic, "lat", func(v visit) any { return when(v.Index != agenda.Gone, v.Node.Lat) })
	add(geographic, "lon", func(v visit) any { return when(v.Index != agenda.Gone, v.Node.Lon) })
	onRoute(len(d.In.Fleet) > 0, "vehicle", func(v visit) any { return v.Route.Driver.ID.String() })
	onRoute(true, "travel", func(v visit) any { return when(v.Number > 0, measure(v.Travel)) })
	onRoute(true, "route_travel", func(v visit) any { return when(v.Number == 0, measure(v.Route.Travel)) })
	onRoute(waits, "wait", func(v visit) any { return when(v.Wait > 0, measure(v.Wait)) })
	add(windows, "earliest", func(v visit) any {
		w, ok := v.Window()
		return when(ok && w.Earliest > 0, timeCell(d, w.Earliest))
	})
	add(windows, "latest", func(v visit) any {
		w, ok := v.Window()
		return when(ok && !math.IsInf(w.Latest, 1), timeCell(d, w.Latest))
	})
	for k, kind := range d.Kinds {
		add(true, ofKind("demand", kind), func(v visit) any { return when(v.Customer(), agenda.Demand(v.Node, kind)) })
		onRoute(true, ofKind("load", kind), func(v visit) any { return when(v.Number == 0, measure(v.Route.Loads[k])) })
	}
	for _, note := range d.Notes(headings(columns)...) {
		add(true, note.Heading, func(v visit) any { return strings.ReplaceAll(note.Of(v), "\n", " ") })
	}
	own := len(columns)
	onRoute(waits, "begin", func(v visit) any { return timeCell(d, v.Begin()) })
	onRoute(waits, "leave_by", func(v visit) any { return when(v.Number == 0, timeCell(d, d.Deadline(v.Route.Leave))) })
	onRoute(waits, "waits_for", func(v visit) any { return d.WaitsFor(v) })
	add(crews, "with", func(v visit) any { return v.Company() })
	add(d.File.Now != nil, "done", func(v visit) any { return when(v.Done, true) })
	add(d.File.Changes != nil, "change", func(v visit) any { return v.Change })
	// The planner's columns keep the headings that they had before there were these.
	for k := own; k < len(columns); k++ {
		for slices.ContainsFunc(columns[:own], func(c column) bool { return strings.EqualFold(c.heading, columns[k].heading) }) {
			columns[k].heading = "plan_" + columns[k].heading
		}
	}
	return columns
}

func headings(columns []column) []string {
	names := make([]string, len(columns))
	for k, c := range columns {
		names[k] = c.heading
	}
	return names
}

// Itinerary writes CSV with a row for each stop and each break of each route, and then one for each customer left out.
func Itinerary(w io.Writer, in *instance.Instance, f *result.File) error {
	d := agenda.New(in, f)
	columns := columns(d)
	var rows [][]string
	add := func(cell func(column) any) {
		row := make([]string, len(columns))
		for k, c := range columns {
			row[k] = field(cell(c))
		}
		rows = append(rows, row)
	}
	add(func(c column) any { return c.heading })
	for _, v := range d.Visits() {
		for _, b := range v.Breaks {
			cells := map[string]any{
				"route": v.Route.Driver.Number, "status": "break", "arrival": timeCell(d, b.Begin), "departure": timeCell(d, b.End),
				"vehicle": when(len(d.In.Fleet) > 0, v.Route.Driver.ID.String()),
			}
			add(func(c column) any { return cells[c.heading] })
		}
		add(func(c column) any { return c.cell(v) })
	}
	// Without a byte-order mark, spreadsheets on Windows read UTF-8 in their own code page.
	if strings.ContainsFunc(strings.Join(slices.Concat(rows...), ""), func(r rune) bool { return r > unicode.MaxASCII }) {
		rows[0][0] = "\uFEFF" + rows[0][0]
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// field writes a cell for CSV.
func field(cell any) string {
	switch cell := cell.(type) {
	case nil:
		return ""
	case string:
		return plain.Cell(cell)
	case float64:
		return strconv.FormatFloat(cell, 'f', -1, 64)
	case measure:
		return plain.Number(float64(cell))
	case moment:
		return clock.Format(float64(cell))
	}
	return fmt.Sprint(cell)
}
