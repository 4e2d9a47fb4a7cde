package render

import (
	"encoding/json"
	"io"

	"github.com/topstmin/topstmin/cmd/topstmin/internal/plain"
	"github.com/topstmin/topstmin/cmd/topstmin/internal/result"
	"github.com/topstmin/topstmin/instance"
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

// GeoJSON writes a line for each route and a point for each node. The instance must have coordinates.
func GeoJSON(w io.Writer, in *instance.Instance, f *result.File) error {
	position := func(i int) [2]float64 {
		if in.Coordinates == instance.Geographic {
			return [2]float64{in.Nodes[i].Lon, in.Nodes[i].Lat}
		}
		return [2]float64{in.Nodes[i].X, in.Nodes[i].Y}
	}
	point := func(i int, status string) feature {
		properties := map[string]any{"id": in.ID(i), "status": status, "profit": in.Nodes[i].Profit, "mandatory": in.Nodes[i].Mandatory}
		if group := in.Nodes[i].Group; group != "" {
			properties["group"] = group
		}
		return feature{"Feature", geometry{"Point", position(i)}, properties}
	}

	points := []feature{point(in.Start, "start")}
	if in.End != instance.OpenEnd && in.End != in.Start {
		points = append(points, point(in.End, "end"))
	}
	lines := make([][][2]float64, len(f.Routes))
	for _, v := range visits(in, f) {
		p := point(v.node, v.status)
		if v.route > 0 {
			lines[v.route-1] = append(lines[v.route-1], position(v.node))
			p.Properties["route"], p.Properties["stop"] = v.route, v.stop
			p.Properties["arrival"], p.Properties["departure"] = v.arrival, v.departure
		}
		if in.IsCustomer(v.node) {
			points = append(points, p)
		}
	}
	var features []feature
	for r, route := range f.Routes {
		properties := map[string]any{"route": r + 1, "profit": route.Profit, "duration": route.Duration}
		features = append(features, feature{"Feature", geometry{"LineString", lines[r]}, properties})
	}

	document, err := json.MarshalIndent(struct {
		Type     string    `json:"type"`
		Features []feature `json:"features"`
	}{"FeatureCollection", append(features, points...)}, "", "  ")
	if err != nil {
		return err
	}
	_, err = w.Write(append(plain.JSON(document), '\n'))
	return err
}
