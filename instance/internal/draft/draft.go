// Package draft is what the readers of all formats fill: an instance as its file states it, before the options apply,
// with the places that errors point to. Package instance makes an Instance of it, so no reader imports that package.
package draft

import (
	"encoding/json"

	"github.com/topstmin/topstmin/instance/internal/scan"
)

// Draft is an instance as a reader leaves it. Fields with no comment mean what they do in an Instance.
type Draft struct {
	Warner

	Name          string
	Vehicles      int
	MaxDuration   float64
	Speed         float64
	TravelTimes   [][]float64
	ForbiddenArcs [][2]int
	Conflicts     [][2]int
	Metadata      json.RawMessage

	// Nodes, their Sites and the Indices of their ids grow together, through AddNode.
	Nodes   []Node
	Sites   []Site
	Indices map[string]int

	// Given holds the position of each setting that the file has, by its JSON key.
	Given map[string]scan.Position
	// ConflictsAt holds the position of each conflict.
	ConflictsAt []scan.Position

	// Start and End are the ids that the file names, if it does.
	Start, End string
	// Depot is the node that is the start by default.
	Depot int
	// RoundTrip says that the end is by default the start, rather than the last node.
	RoundTrip bool
	// StartChosen tells the reader that the options name the start.
	StartChosen bool

	check func(*Node) *scan.Error
}

// New returns an empty draft. check returns the key and the message for a node whose values are out of range.
func New(w Warner, check func(*Node) *scan.Error) *Draft {
	return &Draft{Warner: w, Given: map[string]scan.Position{}, Indices: map[string]int{}, check: check}
}

// ID returns the id of node i: the one that it was given, or else its position, from 1.
func (d *Draft) ID(i int) ID {
	if id := d.Nodes[i].ID; id != (ID{}) {
		return id
	}
	return NumberID(int64(i) + 1)
}

// AddNode checks a node and appends it. keys, which may be nil, places its values more exactly than the site does.
func (d *Draft) AddNode(node Node, s Site, keys map[string]scan.Position) error {
	i := len(d.Nodes)
	if i == MaxNodes {
		return TooManyNodes("nodes", s.Position)
	}
	d.Nodes, d.Sites = append(d.Nodes, node), append(d.Sites, s)
	id := d.ID(i)
	fault := d.check(&node)
	if earlier, ok := d.Indices[id.Text]; ok {
		fault = faultf("id", "found %s again, expected a unique id: the node on line %d has it too", id.Quote(), d.Sites[earlier].Line)
	}
	d.Indices[id.Text] = i
	if fault == nil {
		fault = s.firstFault()
	}
	if fault == nil {
		return nil
	}
	at, ok := keys[fault.Key]
	if !ok {
		at = s.Position
	}
	fault.Key, fault.Position = s.keyOf(fault.Key), at
	return fault
}

// Index returns the node that has an id.
func (d *Draft) Index(id, key string, at scan.Position) (int, error) {
	if i, ok := d.Indices[id]; ok {
		return i, nil
	}
	ids := make([]string, len(d.Nodes))
	for i := range ids {
		ids[i] = d.ID(i).Text
	}
	return 0, at.Errorf(key, "found the unknown id %s, expected the id of a node%s", scan.Quote(id), SuggestID(id, ids))
}
