package result

import (
	"encoding/json"
	"io"
	"math"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/cuts"
	"github.com/topstmin/topstmin/instance"
)

// File is a result as it is stored. A nil number is written as null.
type File struct {
	Instance      string         `json:"instance"`
	Status        bnc.Status     `json:"status"`
	StopReason    bnc.StopReason `json:"stop_reason"`
	Profit        *float64       `json:"profit"`
	Bound         *float64       `json:"bound"`
	Gap           *float64       `json:"gap"`
	Routes        []Route        `json:"routes"`
	Unvisited     []Unvisited    `json:"unvisited"`
	Infeasibility *Infeasibility `json:"infeasibility,omitempty"`
	Stats         Stats          `json:"stats"`
}

// Route is a driven route. Its stops include the start and, unless it is open, the end.
type Route struct {
	Profit   float64 `json:"profit"`
	Duration float64 `json:"duration"`
	Stops    []Stop  `json:"stops"`
}

// Stop is one call of a route.
type Stop struct {
	ID        instance.ID `json:"id"`
	Arrival   float64     `json:"arrival"`
	Departure float64     `json:"departure"`
}

// Reason says why a customer is not visited.
type Reason string

// The reasons for which a customer is not visited.
const (
	Unreachable Reason = "unreachable"  // shortest times show that it fits no route
	NotSelected Reason = "not_selected" // any other
)

// Unvisited is a customer that the plan leaves out.
type Unvisited struct {
	ID     instance.ID `json:"id"`
	Reason Reason      `json:"reason"`
}

// Infeasibility names mandatory customers that cannot all be served.
type Infeasibility struct {
	Reason    string        `json:"reason"`
	Customers []instance.ID `json:"customers"`
}

// Stats counts what the search did.
type Stats struct {
	Seconds           float64          `json:"seconds"`
	Nodes             int64            `json:"nodes"`
	SimplexIterations int64            `json:"simplex_iterations"`
	Work              int64            `json:"work"`
	RootBound         *float64         `json:"root_bound"`
	Cuts              map[string]int64 `json:"cuts"`
}

// New returns the file for the result of solving an instance.
func New(in *instance.Instance, r *bnc.Result) *File {
	f := &File{
		Instance:   in.Name,
		Status:     r.Status,
		StopReason: r.StopReason,
		Routes:     []Route{},
		Unvisited:  unvisited(in, r),
		Stats:      newStats(r.Stats),
	}
	if r.Status != bnc.Infeasible {
		f.Bound = finite(r.Bound)
	}
	if r.Status.HasPlan() {
		f.Profit, f.Gap = finite(r.Profit), finite(r.Gap())
	}
	for _, customers := range r.Plan {
		if len(customers) > 0 {
			f.Routes = append(f.Routes, newRoute(in, customers))
		}
	}
	if why := r.Infeasibility; why != nil {
		f.Infeasibility = &Infeasibility{Reason: why.Reason, Customers: make([]instance.ID, len(why.Customers))}
		for k, i := range why.Customers {
			f.Infeasibility.Customers[k] = in.ID(i)
		}
	}
	return f
}

// Write writes the file as indented JSON.
func (f *File) Write(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(f)
}

func newRoute(in *instance.Instance, customers []int) Route {
	schedule := in.Schedule(customers)
	route := Route{Profit: schedule.Profit, Duration: schedule.Duration}
	for _, stop := range schedule.Stops {
		route.Stops = append(route.Stops, Stop{in.ID(stop.Node), stop.Arrival, stop.Departure})
	}
	return route
}

func unvisited(in *instance.Instance, r *bnc.Result) []Unvisited {
	visited := make([]bool, len(in.Nodes))
	for _, route := range r.Plan {
		for _, i := range route {
			visited[i] = true
		}
	}
	unreachable := make([]bool, len(in.Nodes))
	for _, i := range r.Unreachable {
		unreachable[i] = true
	}
	left := []Unvisited{}
	for i := range in.Nodes {
		switch {
		case visited[i] || !in.IsCustomer(i):
		case unreachable[i]:
			left = append(left, Unvisited{in.ID(i), Unreachable})
		default:
			left = append(left, Unvisited{in.ID(i), NotSelected})
		}
	}
	return left
}

func newStats(s bnc.Stats) Stats {
	counts := make(map[string]int64)
	for _, family := range cuts.All.Split() {
		counts[family.String()] = s.Cuts[family]
	}
	return Stats{s.Elapsed.Seconds(), s.Nodes, s.SimplexIterations, s.Work, finite(s.RootBound), counts}
}

// finite returns nil for what JSON cannot hold.
func finite(x float64) *float64 {
	if math.IsInf(x, 0) || math.IsNaN(x) {
		return nil
	}
	return &x
}
