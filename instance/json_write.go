package instance

import (
	"bufio"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/topstmin/topstmin/instance/internal/scan"
)

// WriteJSON validates the instance and writes it in the JSON format, with every id, the start and the end explicit.
// Reading the text back gives the same instance, bit for bit, but for the nodes' Notes, which JSON does not hold.
func (in *Instance) WriteJSON(w io.Writer) error {
	if err := in.Validate(); err != nil {
		return err
	}
	isOpen := func(v Vehicle) bool { return valueOr(v.End, 0) == OpenEnd }
	if _, taken := in.Indices()[openEnd]; taken && (in.End == OpenEnd || slices.ContainsFunc(in.Fleet, isOpen)) {
		return faultf("end", "open routes cannot be written while a node has the id %q", openEnd)
	}
	out := jsonWriter{Writer: bufio.NewWriterSize(w, 64<<10), in: in, ids: make([]string, len(in.Nodes)), customers: in.customers()}
	for i := range out.ids {
		out.ids[i] = jsonID(in.ID(i))
	}
	out.settings()
	out.list("fleet", len(in.Fleet), out.vehicle)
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
	in        *Instance
	ids       []string // as JSON
	customers []bool
}

func jsonID(id ID) string {
	if id.number {
		return id.text
	}
	return scan.JSONString(id.text)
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

func (w jsonWriter) optional(prefix string, v *float64) {
	if v != nil {
		w.number(prefix, *v)
	}
}

func (w jsonWriter) end(i int) string {
	if i == OpenEnd {
		return scan.JSONString(openEnd)
	}
	return w.ids[i]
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
	setting := func(key string, v *float64) {
		if v != nil {
			w.number(`  "`+key+`": `, *v)
			w.put(",\n")
		}
	}
	if !in.hasFleet() {
		w.put(`  "vehicles": `, strconv.Itoa(in.Vehicles), ",\n")
	}
	setting("shift_start", in.ShiftStart)
	setting("shift_end", in.ShiftEnd)
	inherits := func(v Vehicle) bool { return v.ShiftEnd == nil && v.MaxDuration == nil }
	if in.ShiftEnd == nil && (in.MaxDuration != 0 || !in.hasFleet() || slices.ContainsFunc(in.Fleet, inherits)) {
		setting("max_duration", &in.MaxDuration)
	}
	setting("capacity", in.Capacity)
	if in.Speed != 0 {
		setting("speed", &in.Speed)
	}
	if in.ClockTimes {
		w.put(`  "clock_times": true,`, "\n")
	}
	w.put(`  "start": `, w.ids[in.Start], ",\n  \"end\": ", w.end(in.End))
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
	if node.Profit != 0 || w.customers[i] {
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
	if node.Earliest != 0 {
		w.number(`, "earliest": `, node.Earliest)
	}
	w.optional(`, "latest": `, node.Latest)
	if node.Demand != 0 {
		w.number(`, "demand": `, node.Demand)
	}
	if node.Vehicle != (ID{}) {
		w.put(`, "vehicle": `, jsonID(node.Vehicle))
	}
	w.closeObject(node.Skills, node.Metadata)
}

// vehicle writes the end of every vehicle that has its own start, since the instance's end is written too.
func (w jsonWriter) vehicle(k int) {
	v := &w.in.Fleet[k]
	w.put(`{"id": `, jsonID(w.in.VehicleID(k)))
	if v.Start != nil {
		w.put(`, "start": `, w.ids[*v.Start])
	}
	if v.Start != nil || v.End != nil {
		w.put(`, "end": `, w.end(w.in.Shift(k).End))
	}
	w.optional(`, "shift_start": `, v.ShiftStart)
	w.optional(`, "shift_end": `, v.ShiftEnd)
	w.optional(`, "max_duration": `, v.MaxDuration)
	w.optional(`, "capacity": `, v.Capacity)
	w.closeObject(v.Skills, v.Metadata)
}

// closeObject writes the last keys of a node or a vehicle.
func (w jsonWriter) closeObject(skills []string, metadata []byte) {
	before := `, "skills": [`
	for _, skill := range skills {
		w.put(before, scan.JSONString(skill))
		before = ", "
	}
	if len(skills) > 0 {
		w.put("]")
	}
	if len(metadata) > 0 {
		w.put(`, "metadata": `, scan.Printable(metadata))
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
