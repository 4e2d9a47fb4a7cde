// Package draft is what the readers of all formats fill: an instance as its file states it, before the options apply,
// with the places that errors point to. Package instance makes an Instance of it, so no reader imports that package.
package draft

import (
	"encoding/json"

	"github.com/topstmin/topstmin/internal/scan"
)

// Draft is an instance as a reader leaves it. Fields with no comment mean what they do in an Instance.
type Draft struct {
	Warner
	// Options are the user's. A reader deletes from their Columns the choices that it has used.
	Options Options
	// Chosen holds the keys and headings that the stops have used.
	Chosen [][2]string
	// DemandUnit is the unit that the heading of the demands names, if it does.
	DemandUnit Unit

	Shift

	Name          string
	Vehicles      int
	Fleet         Fleet
	ClockTimes    bool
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

	// Depot is the node that is the start by default.
	Depot int
	// RoundTrip says that the end is by default the start, rather than the last node.
	RoundTrip bool
	// Typed says that people typed the nodes, into a sheet.
	Typed bool
	// ClockWindows says that some window was typed as a clock time.
	ClockWindows bool
	// TableInMinutes says that the travel times come from a table whose unit nobody stated.
	TableInMinutes bool
	// Unvalued says that the file has no means to tell one customer's worth from another's.
	Unvalued bool

	check func(*Node) *scan.Error
	looks Names // of the ids, made when first needed
}

// New returns an empty draft. check returns the key and the message for a node whose values are out of range.
func New(w Warner, check func(*Node) *scan.Error) *Draft {
	return &Draft{Warner: w, Fleet: Fleet{Warner: w}, Given: map[string]scan.Position{}, Indices: map[string]int{}, check: check}
}

// ID returns the id of node i: the one that it was given, or else its position, from 1.
func (d *Draft) ID(i int) ID {
	if id := d.Nodes[i].ID; id != (ID{}) {
		return id
	}
	return NumberID(int64(i) + 1)
}

// AddNode checks a node and appends it.
func (d *Draft) AddNode(node Node, s Site) error {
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
	fault.Key, fault.Position = s.Locate(fault.Key)
	return fault
}

// IDs returns the text of each node's id.
func (d *Draft) IDs() []string {
	ids := make([]string, len(d.Nodes))
	for i := range ids {
		ids[i] = d.ID(i).Text
	}
	return ids
}

// Index returns the node that has an id, or else the one node whose id looks just like it.
func (d *Draft) Index(id, key string, at scan.Position) (int, error) {
	if i, ok := d.Indices[id]; ok {
		return i, nil
	}
	if len(d.looks.exact) != len(d.Nodes) {
		d.looks = NewNames(d.IDs(), scan.Look)
	}
	if i := d.looks.Find(id); i >= 0 {
		return i, nil
	}
	return 0, at.Errorf(key, "found the unknown id %s, expected the id of a node%s", scan.Quote(id), SuggestID(id, d.IDs()))
}
