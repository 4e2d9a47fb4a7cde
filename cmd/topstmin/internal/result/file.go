package result

import (
	"encoding/json"
	"io"
	"math"
	"slices"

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
	Travel        *float64       `json:"travel"`
	Routes        []Route        `json:"routes"`
	Unvisited     []Unvisited    `json:"unvisited"`
	Changes       *Changes       `json:"changes,omitempty"`
	Infeasibility *Infeasibility `json:"infeasibility,omitempty"`
	Stats         Stats          `json:"stats"`
}

// Route is a driven route. Its stops include the start and, unless it is open, the end.
type Route struct {
	Vehicle  instance.ID `json:"vehicle"`
	Profit   float64     `json:"profit"`
	Duration float64     `json:"duration"`
	Travel   float64     `json:"travel"`
	Load     *float64    `json:"load,omitempty"` // only where the vehicle has a capacity
	Stops    []Stop      `json:"stops"`
}

// Stop is one call of a route.
type Stop struct {
	ID        instance.ID `json:"id"`
	Arrival   float64     `json:"arrival"`
	Wait      float64     `json:"wait,omitempty"`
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
	Detail string      `json:"detail,omitempty"` // why it is unreachable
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
	travel := 0.0
	for vehicle, customers := range byVehicle(r) {
		if len(customers) > 0 {
			route := newRoute(in, vehicle, customers)
			f.Routes, travel = append(f.Routes, route), travel+route.Travel
		}
	}
	if r.Status.HasPlan() {
		f.Profit, f.Gap, f.Travel = finite(r.Profit), finite(r.Gap()), finite(travel)
	}
	if why := r.Infeasibility; why != nil {
		f.Infeasibility = &Infeasibility{Reason: why.Reason, Customers: make([]instance.ID, len(why.Customers))}
		for k, i := range why.Customers {
			f.Infeasibility.Customers[k] = in.ID(i)
		}
	}
	return f
}

// byVehicle returns the plan with each route at the index of its vehicle.
func byVehicle(r *bnc.Result) instance.Plan {
	if len(r.Vehicles) == 0 {
		return r.Plan
	}
	plan := make(instance.Plan, slices.Max(r.Vehicles)+1)
	for k, vehicle := range r.Vehicles {
		plan[vehicle] = r.Plan[k]
	}
	return plan
}

// Write writes the file as indented JSON.
func (f *File) Write(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(f)
}

func newRoute(in *instance.Instance, vehicle int, customers []int) Route {
	schedule := in.ScheduleOf(vehicle, customers)
	route := Route{Vehicle: in.VehicleID(vehicle), Profit: schedule.Profit, Duration: schedule.Duration, Travel: schedule.Travel}
	if !math.IsInf(in.Shift(vehicle).Capacity, 1) {
		route.Load = &schedule.Load
	}
	for _, stop := range schedule.Stops {
		route.Stops = append(route.Stops, Stop{in.ID(stop.Node), stop.Arrival, stop.Wait, stop.Departure})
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
	details := map[int]string{}
	for k, obstacle := range in.Obstacles(r.Unreachable) {
		details[r.Unreachable[k]] = obstacle.Message
	}
	left := []Unvisited{}
	for i := range in.Nodes {
		switch detail, unreachable := details[i]; {
		case visited[i] || !in.IsCustomer(i):
		case unreachable:
			left = append(left, Unvisited{in.ID(i), Unreachable, detail})
		default:
			left = append(left, Unvisited{in.ID(i), NotSelected, ""})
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
