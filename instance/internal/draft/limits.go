package draft

import (
	"math"

	"github.com/topstmin/topstmin/internal/scan"
)

// The limits of an instance, which readers keep to as they go.
const (
	MaxNodes     = 5000
	MaxFleet     = 5000
	MaxSkills    = 5000 // of one node or vehicle
	MaxWindows   = 16
	MaxKinds     = 8 // of load
	MaxCrew      = 4
	MaxBreaks    = 4
	MaxVehicles  = math.MaxInt32
	MaxMagnitude = 1e100 // of a profit or a coordinate
)

// TooManyNodes returns the error for a file that goes on past the limit.
func TooManyNodes(key string, at scan.Position) error {
	return TooMany("nodes", MaxNodes, key, at)
}

// TooMany returns the error for a list of things that goes on past its limit.
func TooMany(things string, limit int, key string, at scan.Position) error {
	return at.Errorf(key, "found more than the limit of %d %s", limit, things)
}

// Count checks a whole number from least to most.
func Count(v float64, least, most int, key string, at scan.Position) (int, error) {
	if v < float64(least) || v > float64(most) || v != math.Trunc(v) {
		return 0, at.Errorf(key, "found %v, expected a whole number from %d to %d", v, least, most)
	}
	return int(v), nil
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
