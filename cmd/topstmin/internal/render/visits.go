package render

import (
	"github.com/topstmin/topstmin/cmd/topstmin/internal/result"
	"github.com/topstmin/topstmin/instance"
)

// A visit is what became of a node on one route, or that it is on none.
type visit struct {
	node               int
	status             string // start, visited, end, or why it is left out
	route, stop        int    // the route counts from 1 and is 0 for none; its start is stop 0
	arrival, departure float64
}

// visits lists the stops of each route in order, and then the customers left out.
func visits(in *instance.Instance, f *result.File) []visit {
	indices := in.Indices()
	var all []visit
	for r, route := range f.Routes {
		for s, stop := range route.Stops {
			v := visit{indices[stop.ID.String()], "visited", r + 1, s, stop.Arrival, stop.Departure}
			if s == 0 {
				v.status = "start"
			} else if v.node == in.End {
				v.status = "end"
			}
			all = append(all, v)
		}
	}
	for _, left := range f.Unvisited {
		all = append(all, visit{node: indices[left.ID.String()], status: string(left.Reason)})
	}
	return all
}
