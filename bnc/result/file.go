package result

import (
	"encoding/json"
	"io"

	"github.com/topstmin/topstmin/bnc"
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
	Now           *float64       `json:"now,omitempty"`     // the time at which a day that had begun was planned anew
	Off           []instance.ID  `json:"off,omitempty"`     // the vehicles that were given nothing more
	Keep          bool           `json:"keep,omitempty"`    // visits were kept on their vehicles
	Explains      instance.ID    `json:"explains,omitzero"` // a customer that the plan was made to visit
	Routes        []Route        `json:"routes"`
	Unvisited     []Unvisited    `json:"unvisited"`
	Changes       *Changes       `json:"changes,omitempty"`
	Infeasibility *Infeasibility `json:"infeasibility,omitempty"`
	Stats         Stats          `json:"stats"`
	Solver        *Solver        `json:"solver,omitempty"` // nil in the files of early releases
}

// Route is a driven route. Its stops include the start and, unless it is open, the end.
type Route struct {
	Vehicle  instance.ID `json:"vehicle"`
	Colour   int         `json:"colour,omitempty"` // numbers, from 1, the colour of a fleet's vehicle in pictures
	Profit   float64     `json:"profit"`
	Duration float64     `json:"duration"`
	Travel   float64     `json:"travel"`
	Load     *Load       `json:"load,omitempty"` // only where the vehicle has a capacity
	// LeaveBy is the latest departure from the start that makes no service begin later.
	LeaveBy  *float64        `json:"leave_by,omitempty"`
	Breaks   []Break         `json:"breaks,omitempty"`
	Stops    []Stop          `json:"stops"`
	Metadata json.RawMessage `json:"metadata,omitempty"` // the vehicle's
}

// Break is a break that a route takes, between two of its stops.
type Break struct {
	Begin float64 `json:"begin"`
	End   float64 `json:"end"`
}

// Stop is one call of a route. Service begins at Departure less the node's service time.
type Stop struct {
	ID        instance.ID     `json:"id"`
	Arrival   float64         `json:"arrival"`
	Wait      float64         `json:"wait,omitempty"`
	WaitsFor  string          `json:"waits_for,omitempty"` // window, crew, gap or next_call
	Departure float64         `json:"departure"`
	Profit    float64         `json:"profit,omitempty"`   // the customer's
	Done      bool            `json:"done,omitempty"`     // the visit was made, or was under way, at File.Now
	Metadata  json.RawMessage `json:"metadata,omitempty"` // the node's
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
	Span              int64            `json:"span"`
	RootBound         *float64         `json:"root_bound"`
	Cuts              map[string]int64 `json:"cuts"`
}

// Solver says what made a result. With the instance and the limits, it is what a repeat of the run needs.
type Solver struct {
	Version string     `json:"version"`
	Seed    uint64     `json:"seed"`
	Threads int        `json:"threads"`
	Method  bnc.Method `json:"method"`
}

// Write writes the file as indented JSON.
func (f *File) Write(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(f)
}
