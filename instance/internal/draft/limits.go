package draft

import (
	"math"

	"github.com/topstmin/topstmin/instance/internal/scan"
)

// The limits of an instance, which readers keep to as they go.
const (
	MaxNodes     = 5000
	MaxFleet     = 5000
	MaxSkills    = 5000 // of one node or vehicle
	MaxVehicles  = math.MaxInt32
	MaxMagnitude = 1e100 // of a profit or a coordinate
)

// TooManyNodes returns the error for a file that goes on past the limit.
func TooManyNodes(key string, at scan.Position) error {
	return at.Errorf(key, "found more than the limit of %d nodes", MaxNodes)
}

// TooManySkills returns the error for a list of skills that goes on past the limit.
func TooManySkills(key string, at scan.Position) error {
	return at.Errorf(key, "found more than the limit of %d skills", MaxSkills)
}

// NotATime returns the error for a time that is out of range.
func NotATime(key string, t float64, at scan.Position) error {
	return at.Errorf(key, "found %v, expected a time that is finite and not negative", t)
}

// NodeCount checks the number of nodes that a header claims.
func NodeCount(v float64, key string, at scan.Position) (int, error) {
	if v > MaxNodes {
		return 0, at.Errorf(key, "found %.15g, more than the limit of %d nodes", v, MaxNodes)
	}
	if v < 1 || v != math.Trunc(v) {
		return 0, at.Errorf(key, "found %v, expected a whole number of nodes, at least 1", v)
	}
	return int(v), nil
}

// VehicleCount checks that a number fits an int. Validation rejects 0, unless an option overrides it.
func VehicleCount(v float64, key string, at scan.Position) (int, error) {
	if v < 0 || v > MaxVehicles || v != math.Trunc(v) {
		return 0, at.Errorf(key, "found %v, expected a whole number from 1 to %d", v, MaxVehicles)
	}
	return int(v), nil
}
