package instance

import (
	"bufio"
	"io"
	"math"
	"strconv"

	"github.com/topstmin/topstmin/instance/internal/scan"
)

// WriteJSON validates the instance and writes it in the JSON format, with every id, the start and the end explicit.
// Reading the text back gives the same instance, bit for bit.
func (in *Instance) WriteJSON(w io.Writer) error {
	if err := in.Validate(); err != nil {
		return err
	}
	if _, taken := in.Indices()[openEnd]; taken && in.End == OpenEnd {
		return faultf("end", "open routes cannot be written while a node has the id %q", openEnd)
	}
	out := jsonWriter{Writer: bufio.NewWriterSize(w, 64<<10), in: in, ids: make([]string, len(in.Nodes))}
	for i := range out.ids {
		if out.ids[i] = in.ID(i).text; !in.ID(i).number {
			out.ids[i] = scan.JSONString(out.ids[i])
		}
	}
	out.settings()
	out.list("nodes", len(in.Nodes), out.node)
	out.list("travel_times", len(in.TravelTimes), out.row)
	out.list("forbidden_arcs", len(in.ForbiddenArcs), func(k int) { out.pair(in.ForbiddenArcs[k]) })
	out.list("conflicts", len(in.Conflicts), func(k int) { out.pair(in.Conflicts[k]) })
	out.put("\n}\n")
	return out.Flush()
}

// jsonWriter puts each node, row and pair on a line of its own. The buffer keeps the first failure for Flush.
type jsonWriter struct {
	*bufio.Writer
	in  *Instance
	ids []string // as JSON
}

func (w jsonWriter) put(parts ...string) {
	for _, part := range parts {
		_, _ = w.WriteString(part)
	}
}

// number writes a prefix and the shortest text that reads back as v.
func (w jsonWriter) number(prefix string, v float64) {
	format := byte('f')
	if size := math.Abs(v); size >= 1e21 || size != 0 && size < 1e-6 {
		format = 'e'
	}
	w.put(prefix)
	_, _ = w.Write(strconv.AppendFloat(w.AvailableBuffer(), v, format, -1, 64))
}

func (w jsonWriter) settings() {
	in := w.in
	w.put("{\n")
	if in.Name != "" {
		w.put(`  "name": `, scan.JSONString(in.Name), ",\n")
	}
	if len(in.Metadata) > 0 {
		w.put(`  "metadata": `, scan.Printable(in.Metadata), ",\n")
	}
	w.put(`  "vehicles": `, strconv.Itoa(in.Vehicles))
	w.number(",\n  \"max_duration\": ", in.MaxDuration)
	if in.Speed != 0 {
		w.number(",\n  \"speed\": ", in.Speed)
	}
	end := scan.JSONString(openEnd)
	if in.End != OpenEnd {
		end = w.ids[in.End]
	}
	w.put(",\n  \"start\": ", w.ids[in.Start], ",\n  \"end\": ", end)
}

func (w jsonWriter) list(key string, count int, item func(int)) {
	if count == 0 {
		return
	}
	w.put(",\n  \"", key, "\": [")
	for k := range count {
		if k > 0 {
			w.put(",")
		}
		w.put("\n    ")
		item(k)
	}
	w.put("\n  ]")
}

func (w jsonWriter) node(i int) {
	node := &w.in.Nodes[i]
	w.put(`{"id": `, w.ids[i])
	switch w.in.Coordinates {
	case Planar:
		w.number(`, "x": `, node.X)
		w.number(`, "y": `, node.Y)
	case Geographic:
		w.number(`, "lat": `, node.Lat)
		w.number(`, "lon": `, node.Lon)
	}
	if node.Profit != 0 || w.in.IsCustomer(i) {
		w.number(`, "profit": `, node.Profit)
	}
	if node.Service != 0 {
		w.number(`, "service": `, node.Service)
	}
	if node.Mandatory {
		w.put(`, "mandatory": true`)
	}
	if node.Group != "" {
		w.put(`, "group": `, scan.JSONString(node.Group))
	}
	if len(node.Metadata) > 0 {
		w.put(`, "metadata": `, scan.Printable(node.Metadata))
	}
	w.put("}")
}

func (w jsonWriter) row(i int) {
	before := "["
	for _, t := range w.in.TravelTimes[i] {
		if t == unusable {
			w.put(before, "null")
		} else {
			w.number(before, t)
		}
		before = ", "
	}
	w.put("]")
}

func (w jsonWriter) pair(pair [2]int) { w.put("[", w.ids[pair[0]], ", ", w.ids[pair[1]], "]") }
