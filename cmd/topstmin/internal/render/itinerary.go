package render

import (
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/topstmin/topstmin/bnc/result"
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

// A column of an itinerary has a cell for each visit.
type column struct {
	heading string
	cell    func(visit) any
}

// columns returns those of the itinerary. Programs count on their order, so new ones go after the coordinates.
func (d *day) columns() []column {
	in := d.in
	onRoute := func(cell func(visit) any) func(visit) any {
		return func(v visit) any { return when(v.route != nil, func() any { return cell(v) }) }
	}
	ofNode := func(cell func(*instance.Node) any) func(visit) any {
		return func(v visit) any { return cell(&in.Nodes[v.node]) }
	}
	ofCustomer := func(cell func(*instance.Node) any) func(visit) any {
		return func(v visit) any { return when(v.customer(), func() any { return cell(&in.Nodes[v.node]) }) }
	}
	var columns []column
	add := func(shown bool, heading string, cell func(visit) any) {
		if shown {
			columns = append(columns, column{heading, cell})
		}
	}
	planar, geographic := in.Coordinates == instance.Planar, in.Coordinates == instance.Geographic
	add(true, "route", onRoute(func(v visit) any { return v.route.number }))
	add(true, "stop", onRoute(func(v visit) any { return v.stop }))
	add(true, "id", func(v visit) any { return v.ID.String() })
	add(true, "status", func(v visit) any { return v.status })
	add(true, "arrival", onRoute(func(v visit) any { return d.time(v.Arrival) }))
	add(true, "departure", onRoute(func(v visit) any { return d.time(v.Departure) }))
	add(true, "profit", ofCustomer(func(n *instance.Node) any { return n.Profit }))
	add(true, "mandatory", ofCustomer(func(n *instance.Node) any { return n.Mandatory }))
	add(true, "group", ofNode(func(n *instance.Node) any { return n.Group }))
	add(planar, "x", ofNode(func(n *instance.Node) any { return n.X }))
	add(planar, "y", ofNode(func(n *instance.Node) any { return n.Y }))
	add(geographic, "lat", ofNode(func(n *instance.Node) any { return n.Lat }))
	add(geographic, "lon", ofNode(func(n *instance.Node) any { return n.Lon }))
	add(len(in.Fleet) > 0, "vehicle", onRoute(func(v visit) any { return v.route.Vehicle.String() }))
	add(true, "travel", onRoute(func(v visit) any { return when(v.stop > 0, func() any { return measure(v.travel) }) }))
	add(true, "route_travel", onRoute(func(v visit) any { return when(v.stop == 0, func() any { return measure(v.route.Travel) }) }))
	add(d.windows, "wait", onRoute(func(v visit) any { return when(v.Wait > 0, func() any { return measure(v.Wait) }) }))
	add(d.windows, "earliest", ofNode(func(n *instance.Node) any { return when(n.Earliest > 0, func() any { return d.time(n.Earliest) }) }))
	add(d.windows, "latest", ofNode(func(n *instance.Node) any { return when(n.Latest != nil, func() any { return d.time(*n.Latest) }) }))
	add(d.demands, "demand", ofCustomer(func(n *instance.Node) any { return n.Demand }))
	add(d.demands, "load", onRoute(func(v visit) any { return when(v.stop == 0, func() any { return measure(v.route.load) }) }))
	return columns
}

// noteColumns returns the user's own columns. One whose heading is taken gets a number.
func (d *day) noteColumns() []column {
	var columns []column
	taken := map[string]bool{}
	for _, c := range d.columns() {
		taken[c.heading] = true
	}
	// A heading may stand more than once in a sheet, so a note is known by its heading and by how many like it precede.
	type key struct {
		heading string
		repeat  int
	}
	texts := map[key][]string{}
	for i, node := range d.in.Nodes {
		repeats := map[string]int{}
		for _, note := range node.Notes {
			k := key{note.Heading, repeats[note.Heading]}
			if repeats[note.Heading]++; texts[k] == nil {
				texts[k] = make([]string, len(d.in.Nodes))
				heading := note.Heading
				for n := 2; taken[strings.ToLower(heading)]; n++ {
					heading = fmt.Sprintf("%s (%d)", note.Heading, n)
				}
				taken[strings.ToLower(heading)] = true
				columns = append(columns, column{heading, func(v visit) any { return texts[k][v.node] }})
			}
			texts[k][i] = oneLine.Replace(note.Text)
		}
	}
	return columns
}

// oneLine joins the lines of an address.
var oneLine = strings.NewReplacer("\r\n", " ", "\n", " ", "\t", " ")

// when returns a cell that is empty unless the condition holds.
func when(condition bool, cell func() any) any {
	if condition {
		return cell()
	}
	return nil
}

// time returns the cell for a point in time.
func (d *day) time(t float64) any {
	if d.in.ClockTimes {
		return moment(t)
	}
	return measure(t)
}

// Itinerary writes CSV with a row for each stop of each route, and then one for each customer left out.
func Itinerary(w io.Writer, in *instance.Instance, f *result.File) error {
	d := newDay(in, f)
	columns := append(d.columns(), d.notes...)
	header := make([]string, len(columns))
	for k, c := range columns {
		header[k] = field(c.heading)
	}
	rows := [][]string{header}
	for _, v := range d.visits() {
		row := make([]string, len(columns))
		for k, c := range columns {
			row[k] = field(c.cell(v))
		}
		rows = append(rows, row)
	}
	// Without a byte-order mark, spreadsheets on Windows read UTF-8 in their own code page.
	if strings.ContainsFunc(strings.Join(slices.Concat(rows...), ""), func(r rune) bool { return r > unicode.MaxASCII }) {
		header[0] = "\uFEFF" + header[0]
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
