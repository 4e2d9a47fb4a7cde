package instance

import (
	"bufio"
	"io"
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/topstmin/topstmin/internal/scan"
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

// limit is number for a time that may be +Inf, which is written null.
func (w jsonWriter) limit(prefix string, t float64) {
	if math.IsInf(t, 1) {
		w.put(prefix, "null")
	} else {
		w.number(prefix, t)
	}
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
	w.limits("  ", ",\n", &Vehicle{Capacity: in.Capacity, Capacities: in.Capacities, MaxStops: in.MaxStops, Breaks: in.Breaks})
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
	if len(node.Windows) > 0 {
		w.inline(`, "windows": [`, "]", len(node.Windows), func(k int) {
			w.number("[", node.Windows[k].Earliest)
			w.limit(", ", node.Windows[k].Latest)
			w.put("]")
		})
	}
	if len(node.Demands) > 0 {
		w.loads(`, "demand": `, node.Demands)
	} else if node.Demand != 0 {
		w.number(`, "demand": `, node.Demand)
	}
	w.visitors(node)
	if after := node.After; after != nil {
		w.put(`, "after": {"id": `, w.ids[after.Node])
		if after.MinGap != 0 {
			w.number(`, "min_gap": `, after.MinGap)
		}
		w.optional(`, "max_gap": `, after.MaxGap)
		if after.SameVehicle {
			w.put(`, "same_vehicle": true`)
		}
		w.put("}")
	}
	w.closeObject(node.Skills, node.Metadata)
}

// visitors writes which vehicles visit a node, and how many.
func (w jsonWriter) visitors(node *Node) {
	if len(node.Vehicles) > 0 {
		w.inline(`, "vehicle": [`, "]", len(node.Vehicles), func(k int) { w.put(jsonID(node.Vehicles[k])) })
	} else if node.Vehicle != (ID{}) {
		w.put(`, "vehicle": `, jsonID(node.Vehicle))
	}
	if node.UsualVehicle != (ID{}) {
		w.put(`, "usual_vehicle": `, jsonID(node.UsualVehicle))
	}
	if node.Crew != 0 {
		w.put(`, "crew": `, strconv.Itoa(node.Crew))
	}
}

// inline writes the items of an array or an object on one line.
func (w jsonWriter) inline(opening, closing string, count int, item func(int)) {
	w.put(opening)
	for k := range count {
		if k > 0 {
			w.put(", ")
		}
		item(k)
	}
	w.put(closing)
}

func (w jsonWriter) loads(prefix string, loads map[string]float64) {
	kinds := slices.Sorted(maps.Keys(loads))
	w.inline(prefix+"{", "}", len(kinds), func(k int) { w.number(scan.JSONString(kinds[k])+": ", loads[kinds[k]]) })
}

// limits writes the capacity, the most stops and the breaks of the instance or of a vehicle, each between two texts.
func (w jsonWriter) limits(before, after string, v *Vehicle) {
	if v.Capacity != nil {
		w.number(before+`"capacity": `, *v.Capacity)
		w.put(after)
	} else if v.Capacities != nil {
		w.loads(before+`"capacity": `, v.Capacities)
		w.put(after)
	}
	if v.MaxStops != nil {
		w.put(before, `"max_stops": `, strconv.Itoa(*v.MaxStops), after)
	}
	if v.Breaks != nil {
		w.inline(before+`"breaks": [`, "]"+after, len(v.Breaks), func(k int) {
			w.number(`{"duration": `, v.Breaks[k].Duration)
			w.number(`, "earliest": `, v.Breaks[k].Earliest)
			w.number(`, "latest": `, v.Breaks[k].Latest)
			w.put("}")
		})
	}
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
	w.limits(", ", "", v)
	if v.SpeedFactor != 0 {
		w.number(`, "speed_factor": `, v.SpeedFactor)
	}
	w.closeObject(v.Skills, v.Metadata)
}

// closeObject writes the last keys of a node or a vehicle.
func (w jsonWriter) closeObject(skills []string, metadata []byte) {
	if len(skills) > 0 {
		w.inline(`, "skills": [`, "]", len(skills), func(k int) { w.put(scan.JSONString(skills[k])) })
	}
	if len(metadata) > 0 {
		w.put(`, "metadata": `, scan.Printable(metadata))
	}
	w.put("}")
}

func (w jsonWriter) row(i int) {
	times := w.in.TravelTimes[i]
	w.inline("[", "]", len(times), func(j int) { w.limit("", times[j]) })
}

func (w jsonWriter) pair(pair [2]int) { w.put("[", w.ids[pair[0]], ", ", w.ids[pair[1]], "]") }
