package render

import (
	"encoding/json"
	"io"
	"math"

	"github.com/topstmin/topstmin/bnc/result"
	"github.com/topstmin/topstmin/cmd/topstmin/internal/plain"
	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/clock"
)

type feature struct {
	Type       string         `json:"type"`
	Geometry   geometry       `json:"geometry"`
	Properties map[string]any `json:"properties"`
}

type geometry struct {
	Type        string `json:"type"`
	Coordinates any    `json:"coordinates"`
}

// A position is a longitude and a latitude, or x and y.
type position = [2]float64

// GeoJSON writes a line for each route and a point for each node. The instance must have coordinates.
func GeoJSON(w io.Writer, in *instance.Instance, f *result.File) error {
	d := newDay(in, f)
	features := []feature{}
	for _, r := range d.routes {
		features = append(features, d.line(r))
	}
	seen := map[int]bool{instance.OpenEnd: true}
	for _, status := range []string{"start", "end"} {
		for vehicle := range max(1, len(in.Fleet)) {
			shift := in.Shift(vehicle)
			node := shift.Start
			if status == "end" {
				node = shift.End
			}
			if !seen[node] {
				seen[node] = true
				features = append(features, d.point(visit{node: node, status: status}))
			}
		}
	}
	for _, v := range d.visits() {
		if v.customer() {
			features = append(features, d.point(v))
		}
	}
	document, err := json.MarshalIndent(struct {
		Type     string    `json:"type"`
		Travel   *float64  `json:"travel,omitempty"`
		Features []feature `json:"features"`
	}{"FeatureCollection", f.Travel, features}, "", "  ")
	if err != nil {
		return err
	}
	_, err = w.Write(append(plain.JSON(document), '\n'))
	return err
}

func (d *day) position(i int) position {
	node := &d.in.Nodes[i]
	if d.in.Coordinates == instance.Geographic {
		return position{node.Lon, node.Lat}
	}
	return position{node.X, node.Y}
}

func (d *day) line(r route) feature {
	var positions []position
	for _, v := range r.visits {
		positions = append(positions, d.position(v.node))
	}
	shape := geometry{"LineString", positions}
	if d.in.Coordinates == instance.Geographic {
		if parts := cutAtAntimeridian(positions); len(parts) > 1 {
			shape = geometry{"MultiLineString", parts}
		} else {
			shape.Coordinates = parts[0]
		}
	}
	properties := map[string]any{"route": r.number, "vehicle": r.Vehicle, "profit": r.Profit, "duration": r.Duration, "travel": r.Travel}
	if r.Load != nil {
		properties["load"] = r.Load
	}
	return feature{"Feature", shape, properties}
}

func (d *day) point(v visit) feature {
	node := &d.in.Nodes[v.node]
	properties := map[string]any{"id": d.in.ID(v.node), "status": v.status, "profit": node.Profit, "mandatory": node.Mandatory}
	set := func(shown bool, key string, value any) {
		if shown {
			properties[key] = value
		}
	}
	set(node.Group != "", "group", node.Group)
	set(node.Earliest > 0, "earliest", node.Earliest)
	set(node.Latest != nil, "latest", node.Latest)
	set(node.Demand > 0, "demand", node.Demand)
	set(v.detail != "", "detail", v.detail)
	if v.route != nil {
		properties["route"], properties["vehicle"], properties["stop"] = v.route.number, v.route.Vehicle, v.stop
		properties["arrival"], properties["departure"] = v.Arrival, v.Departure
		set(v.Wait > 0, "wait", v.Wait)
		set(d.in.ClockTimes, "time", clock.Format(v.Arrival+v.Wait))
	}
	notes := map[string]string{}
	for _, c := range d.notes {
		notes[c.heading], _ = c.cell(v).(string)
	}
	set(len(notes) > 0, "notes", notes)
	return feature{"Feature", geometry{"Point", d.position(v.node)}, properties}
}

// cutAtAntimeridian splits a line wherever the short way between two positions crosses longitude 180, as RFC 7946
// asks. A position on that meridian takes the side from which the line comes.
func cutAtAntimeridian(line []position) [][]position {
	parts := [][]position{{line[0]}}
	for _, to := range line[1:] {
		part := &parts[len(parts)-1]
		from := (*part)[len(*part)-1]
		if math.Abs(to[0]-from[0]) <= 180 {
			*part = append(*part, to)
			continue
		}
		edge := math.Copysign(180, from[0])
		if to[0] == -edge {
			*part = append(*part, position{edge, to[1]})
			continue
		}
		latitude := from[1] + (to[1]-from[1])*(edge-from[0])/(to[0]+2*edge-from[0])
		if from[0] != edge {
			*part = append(*part, position{edge, latitude})
		}
		if len(*part) == 1 {
			parts = parts[:len(parts)-1]
		}
		parts = append(parts, []position{{-edge, latitude}, to})
	}
	return parts
}
