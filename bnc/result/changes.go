package result

import "github.com/topstmin/topstmin/instance"

// Changes says how a plan differs from the one that it was made from.
type Changes struct {
	Added   []instance.ID `json:"added"`
	Dropped []instance.ID `json:"dropped"`
	Moved   []Move        `json:"moved"`
	Profit  *Change       `json:"profit,omitempty"`
	Travel  *Change       `json:"travel,omitempty"`
	// Vehicles has each vehicle whose visits or their times differ, also if it is now idle or has left the fleet.
	Vehicles []VehicleChange `json:"vehicles,omitempty"`
}

// Change is a figure of the earlier plan and of the new one.
type Change struct {
	Before float64 `json:"before"`
	After  float64 `json:"after"`
}

// Move is a customer that has gone from one vehicle to another. One with a crew can have several.
type Move struct {
	ID   instance.ID `json:"id"`
	From instance.ID `json:"from"`
	To   instance.ID `json:"to"`
}

// VehicleChange is what a new plan means for one driver. Added and Removed include the visits that have moved.
type VehicleChange struct {
	Vehicle instance.ID   `json:"vehicle"`
	Added   []instance.ID `json:"added"`
	Removed []instance.ID `json:"removed"`
	Retimed []Retiming    `json:"retimed"`
	Travel  Change        `json:"travel"`
}

// Retiming is a visit that stays on its vehicle, and begins at another time.
type Retiming struct {
	ID     instance.ID `json:"id"`
	Before float64     `json:"before"`
	After  float64     `json:"after"`
}
