package draft

import (
	"encoding/json"

	"github.com/topstmin/topstmin/internal/scan"
)

// Shift holds the settings that the instance and each vehicle may have. What the file does not say is nil or empty.
type Shift struct {
	// Start and End are ids.
	Start, End                                  string
	ShiftStart, ShiftEnd, MaxDuration, Capacity *float64
	Capacities                                  map[string]float64
	MaxStops                                    *int
	// Breaks is empty but not nil where the file says that there are none.
	Breaks []Break
}

// Break is a rest that begins between two times.
type Break struct{ Duration, Earliest, Latest float64 }

// Number gives a numeric key a value, and returns where that is kept.
func (s *Shift) Number(key string) *float64 {
	value := new(float64)
	switch key {
	case "shift_start":
		s.ShiftStart = value
	case "shift_end":
		s.ShiftEnd = value
	case "max_duration":
		s.MaxDuration = value
	case "capacity":
		s.Capacity = value
	}
	return value
}

// Vehicle is a member of the fleet.
type Vehicle struct {
	Place
	Shift
	ID ID
	// Namesake is its id as it was typed, before any that repeat were numbered.
	Namesake string
	Skills   []string
	// SpeedFactor and Speed, in km/h, are 0 where they are not given.
	SpeedFactor, Speed float64
	Metadata           json.RawMessage
}

// Fleet lists the vehicles, and names their file, which may be another than the instance's.
type Fleet struct {
	Warner
	Members []Vehicle
	// Typed says that people typed it, into a sheet.
	Typed bool
}

// Add appends a vehicle, unless the fleet is at its limit.
func (f *Fleet) Add(v Vehicle) error {
	if len(f.Members) == MaxFleet {
		return TooManyVehicles(v.Position)
	}
	f.Members = append(f.Members, v)
	return nil
}

// TooManyVehicles returns the error for a fleet that goes on past the limit.
func TooManyVehicles(at scan.Position) error {
	return at.Errorf("fleet", "found more than the limit of %d vehicles", MaxFleet)
}
