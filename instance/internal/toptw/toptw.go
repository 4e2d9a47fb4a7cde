// Package toptw reads the benchmark files of team orienteering with time windows (Righini and Salani; Montemanni and
// Gambardella). The third number of the first line counts the customers, and the second line plays no part. Each
// further line is
//
//	id x y service profit ... earliest latest
//
// The first of them is the start and the end, and its latest ends the shift. The size of the fleet is not in the file.
package toptw

import (
	"math"
	"slices"

	"github.com/topstmin/topstmin/instance/internal/draft"
	"github.com/topstmin/topstmin/instance/internal/geo"
	"github.com/topstmin/topstmin/internal/scan"
)

const (
	headerFields = 4
	nodeFields   = 7 // at least
)

// Opens reports whether the first of the lines begins the format: four whole numbers, above a short line of numbers
// and then one that begins with a number.
func Opens(lines []string) bool {
	first := scan.Fields(lines[0])
	if len(first) != headerFields || slices.ContainsFunc(first, func(field string) bool { return !scan.IsDigits(field) }) {
		return false
	}
	var below [][]string
	for _, line := range lines[1:] {
		if fields := scan.Fields(line); len(fields) > 0 {
			below = append(below, fields)
		}
	}
	return len(below) > 1 && len(below[0]) <= 2 && scan.IsNumber(below[0][0]) && len(below[1]) > headerFields && scan.IsNumber(below[1][0])
}

// Read fills a draft from a text whose header follows the lines of a title.
func Read(text *scan.Text, title []string, d *draft.Draft) error {
	d.WarnOfTitle(title)
	d.RoundTrip = true
	lines := scan.NewLines(text, len(title))
	n, err := readHeader(lines)
	if err != nil {
		return err
	}
	for {
		fields, err := lines.Next()
		at := lines.Position()
		switch {
		case err != nil:
			return err
		case fields == nil && len(d.Nodes) == n:
			closeDepot(d)
			d.TravelTimes = distances(d.Nodes)
			return nil
		case fields == nil:
			return at.Errorf("", "found the end of the file after %d nodes, expected the depot and %d customers, as the first line says", len(d.Nodes), n-1)
		case len(d.Nodes) == n:
			return at.Errorf("", "found %s after the last node, expected only %d customers, as the first line says", scan.Quote(lines.Last()), n-1)
		case len(fields) < nodeFields:
			return at.Errorf("", "found %s, expected id, x, y, service and profit first, and earliest and latest last", scan.Quote(lines.Last()))
		}
		if err := readNode(fields, at, d); err != nil {
			return err
		}
	}
}

// readHeader returns the number of nodes.
func readHeader(lines *scan.Lines) (int, error) {
	fields, err := lines.Next()
	if err != nil {
		return 0, err
	}
	at := lines.Position()
	if len(fields) != headerFields {
		return 0, at.Errorf("", "found %s, expected four numbers", scan.Quote(lines.Last()))
	}
	customers, err := scan.PlainAt(fields[2], "customers", at)
	if err != nil {
		return 0, err
	}
	if _, err := lines.Next(); err != nil {
		return 0, err
	}
	return draft.NodeCount(customers+1, "nodes", at)
}

func readNode(fields []string, at scan.Position, d *draft.Draft) (err error) {
	id, ok := draft.WholeNumberID(fields[0])
	if !ok {
		return at.Errorf("id", "found %s, expected a whole number", scan.Quote(fields[0]))
	}
	node, s := draft.Node{ID: id}, draft.Site{Place: draft.Place{Position: at}}
	values := slices.Concat(fields[1:5], fields[len(fields)-2:])
	for k, key := range []string{"x", "y", "service", "profit", "earliest", "latest"} {
		if *node.Number(key, &s), err = scan.PlainAt(values[k], key, at); err != nil {
			return err
		}
	}
	return d.AddNode(node, s)
}

// closeDepot makes the depot's latest the limit of every route, where a flag can replace it.
func closeDepot(d *draft.Draft) {
	depot, at := &d.Nodes[0], d.Sites[0].Position
	if depot.Earliest == 0 {
		d.MaxDuration, d.Given["max_duration"] = depot.Latest, at
	} else {
		d.ShiftEnd, d.Given["shift_end"] = depot.Latest, at
	}
	depot.Latest = nil
}

// distances are cut off, as in the published results: after one decimal where all coordinates are whole (Solomon's
// points), and otherwise after two (Cordeau's).
func distances(nodes []draft.Node) [][]float64 {
	// A distance of exactly two decimals must not lose the last to the rounding of its coordinates.
	const guard = 1e-9
	scale := 10.0
	if slices.ContainsFunc(nodes, func(n draft.Node) bool { return n.X != math.Trunc(n.X) || n.Y != math.Trunc(n.Y) }) {
		scale = 100
	}
	times := make([][]float64, len(nodes))
	for i := range nodes {
		times[i] = make([]float64, len(nodes))
		for j := range nodes {
			length := geo.Length(nodes[i].X-nodes[j].X, nodes[i].Y-nodes[j].Y, 0)
			times[i][j] = math.Floor(float64(scale*length)+guard) / scale
		}
	}
	return times
}
