package render

import (
	"encoding/json"
	"io"
	"maps"
	"math"
	"strings"

	"github.com/topstmin/topstmin/bnc/result"
	"github.com/topstmin/topstmin/cmd/topstmin/internal/agenda"
	"github.com/topstmin/topstmin/cmd/topstmin/internal/plain"
	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/clock"
)

type feature struct {
	Type       string     `json:"type"`
	Geometry   *geometry  `json:"geometry"`
	Properties properties `json:"properties"`
}

type properties map[string]any

func (p properties) set(shown bool, key string, value any) {
	if shown {
		p[key] = value
	}
}

type geometry struct {
	Type        string `json:"type"`
	Coordinates any    `json:"coordinates"`
}

// A position is a longitude and a latitude, or x and y.
type position = [2]float64

// GeoJSON writes a line for each route and a point for each node. The instance must have coordinates.
func GeoJSON(w io.Writer, in *instance.Instance, f *result.File) error {
	d := agenda.New(in, f)
	features, notes := []feature{}, d.Notes()
	for _, r := range d.Routes {
		features = append(features, line(d, r))
	}
	for _, status := range []agenda.Status{agenda.Start, agenda.End} {
		for i, role := range d.Roles {
			if role != 0 && (role&agenda.IsStart != 0) == (status == agenda.Start) {
				features = append(features, point(d, &agenda.Visit{Index: i, Node: &d.In.Nodes[i], Status: status}, notes))
			}
		}
	}
	for _, v := range d.Visits() {
		if d.Leads(v) && v.Index != agenda.Gone {
			features = append(features, point(d, v, notes))
		}
	}
	document, err := json.MarshalIndent(struct {
		Type     string          `json:"type"`
		Travel   *float64        `json:"travel,omitempty"`
		Now      *float64        `json:"now,omitempty"`
		Changes  *result.Changes `json:"changes,omitempty"`
		Features []feature       `json:"features"`
	}{"FeatureCollection", d.File.Travel, d.File.Now, d.File.Changes, features}, "", "  ")
	if err != nil {
		return err
	}
	_, err = w.Write(append(plain.JSON(document), '\n'))
	return err
}

func positionOf(in *instance.Instance, i int) position {
	node := &in.Nodes[i]
	if in.Coordinates == instance.Geographic {
		return position{node.Lon, node.Lat}
	}
	return position{node.X, node.Y}
}

func line(d *agenda.Day, r *agenda.Route) feature {
	var positions []position
	for _, i := range r.Path() {
		positions = append(positions, positionOf(d.In, i))
	}
	var shape *geometry
	switch {
	case len(positions) < 2: // Its stops have left the instance.
	case d.In.Coordinates != instance.Geographic:
		shape = &geometry{"LineString", positions}
	default:
		parts := cutAtAntimeridian(positions)
		shape = &geometry{"LineString", parts[0]}
		if len(parts) > 1 {
			shape = &geometry{"MultiLineString", parts}
		}
	}
	p := properties{
		"route": r.Driver.Number, "vehicle": r.Driver.ID, "profit": r.Profit, "duration": r.Duration, "travel": r.Travel,
		"leave_by": r.Leave, "stroke": "#" + r.Driver.Colour.Hex(),
	}
	p.set(r.Load != nil, "load", r.Load)
	p.set(len(r.Breaks) > 0, "breaks", r.Breaks)
	return feature{"Feature", shape, p}
}

func point(d *agenda.Day, v *agenda.Visit, notes []agenda.Note) feature {
	node := v.Node
	p := properties{"id": d.In.ID(v.Index), "status": v.Status, "profit": node.Profit, "mandatory": node.Mandatory}
	p.set(node.Group != "", "group", node.Group)
	if w, ok := v.Window(); ok {
		p.set(w.Earliest > 0, "earliest", w.Earliest)
		p.set(!math.IsInf(w.Latest, 1), "latest", w.Latest)
	}
	p.set(node.Demand > 0, "demand", node.Demand)
	p.set(len(node.Demands) > 0, "demand", node.Demands)
	p.set(v.Detail != "", "detail", v.Detail)
	p.set(v.Change != "", "change", v.Change)
	if v.Route != nil {
		maps.Copy(p, call(d, v))
		p.set(d.In.ClockTimes, "time", clock.Format(v.Begin()))
		p.set(v.Done, "done", true)
		var others []properties
		for _, other := range d.Calls[v.Index][1:] {
			others = append(others, call(d, other))
		}
		p.set(others != nil, "with", others)
	}
	texts := map[string]string{}
	for _, note := range notes {
		texts[note.Heading] = strings.ReplaceAll(note.Of(v), "\n", " ")
	}
	p.set(len(texts) > 0, "notes", texts)
	return feature{"Feature", &geometry{"Point", positionOf(d.In, v.Index)}, p}
}

// call returns what differs between the vehicles of a crew.
func call(d *agenda.Day, v *agenda.Visit) properties {
	p := properties{"route": v.Route.Driver.Number, "vehicle": v.Route.Driver.ID, "stop": v.Number, "arrival": v.Arrival, "departure": v.Departure}
	p.set(v.Wait > 0, "wait", v.Wait)
	p.set(d.WaitsFor(v) != "", "waits_for", d.WaitsFor(v))
	return p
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
