package draft

import (
	"encoding/json"
	"fmt"
	"strings"

	"github.com/topstmin/topstmin/internal/scan"
)

// Node has the fields of an instance's node.
type Node struct {
	ID              ID
	X, Y, Lat, Lon  float64
	Profit, Service float64
	Mandatory       bool
	Group           string
	Earliest        float64
	Latest          *float64
	Windows         []Window
	Demand          float64
	Demands         map[string]float64
	Skills          []string
	Vehicle         ID
	Vehicles        []ID
	UsualVehicle    ID
	Crew            int
	After           *After
	Notes           []Note
	Metadata        json.RawMessage
}

// Window is a span in which service may begin.
type Window struct{ Earliest, Latest float64 }

// After ties a visit to the one that has the ID.
type After struct {
	ID          string
	MinGap      float64
	MaxGap      *float64
	SameVehicle bool
}

// Note is a cell of a column that means nothing to the solver.
type Note struct{ Heading, Text string }

// Place is where in its file a node or a vehicle is.
type Place struct {
	scan.Position
	// Key prefixes its keys in errors.
	Key string
	// Values, which may be nil, places its values more exactly, by their keys.
	Values map[string]scan.Position
}

// Locate returns the full key and the position of one of its values. A part such as breaks[1].latest that has no
// position of its own is at the value that holds it.
func (p Place) Locate(key string) (string, scan.Position) {
	at := p.Position
	for part := key; part != ""; part = part[:max(0, strings.LastIndexAny(part, ".["))] {
		if own, ok := p.Values[part]; ok {
			at = own
			break
		}
	}
	return strings.Trim(p.Key+"."+key, "."), at
}

// Site is where in its file a node is, and which coordinates it has.
type Site struct {
	Place
	X, Y, Lat, Lon bool
	// Opens says that it has an earliest, if only of 0.
	Opens bool
	// Label is what a table of travel times calls its place, if that is not its id. Nodes may share one.
	Label string
	// Added says that it is a depot or a home that the file of stops has no row for.
	Added bool
}

// IsVisit reports whether the node has something that only a customer would.
func (node *Node) IsVisit() bool {
	return node.Profit > 0 || node.Mandatory || node.Demand > 0 || len(node.Demands) > 0 || len(node.Skills) > 0 || node.After != nil
}

// Number returns the field of a node that a numeric key sets, and notes a coordinate in the node's site.
func (node *Node) Number(key string, s *Site) *float64 {
	switch key {
	case "x":
		s.X = true
		return &node.X
	case "y":
		s.Y = true
		return &node.Y
	case "lat":
		s.Lat = true
		return &node.Lat
	case "lon":
		s.Lon = true
		return &node.Lon
	case "earliest":
		s.Opens = true
		return &node.Earliest
	case "latest":
		node.Latest = new(float64)
		return node.Latest
	case "demand":
		return &node.Demand
	case "profit":
		return &node.Profit
	}
	return &node.Service
}

func (s Site) firstFault() *scan.Error {
	missing := func(key, other string) *scan.Error {
		return faultf(key, "missing: a node that has %s needs %s too", other, key)
	}
	switch {
	case s.X && !s.Y:
		return missing("y", "x")
	case s.Y && !s.X:
		return missing("x", "y")
	case s.Lat && !s.Lon:
		return missing("lon", "lat")
	case s.Lon && !s.Lat:
		return missing("lat", "lon")
	case s.X && s.Lat:
		return faultf("lat", "found both x, y and lat, lon, expected one kind of position")
	}
	return nil
}

// faultf returns an error that has no position yet.
func faultf(key, format string, args ...any) *scan.Error {
	return &scan.Error{Key: key, Message: fmt.Sprintf(format, args...)}
}
