// Package draft is what the readers of all formats fill: an instance as its file states it, before the options apply,
// with the places that errors point to. Package instance makes an Instance of it, so no reader imports that package.
package draft

import (
	"encoding/json"
	"slices"

	"github.com/topstmin/topstmin/internal/scan"
)

// Draft is an instance as a reader leaves it. Fields with no comment mean what they do in an Instance.
type Draft struct {
	Warner
	// Options are the user's. A reader deletes from their Columns the choices that it has used.
	Options Options

	Shift

	Name          string
	Vehicles      int
	Fleet         Fleet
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
	// ClockTimes says that some time was written as a clock time, and ShowsClock that the file asks to show them so.
	ClockTimes, ShowsClock bool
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

// AddPlace adds a start or an end that the file has no node for, under an id that is like name and unique. A depot
// comes first, as tables of travel times have it, and any other comes last.
func (d *Draft) AddPlace(name string, node Node, s Site, isDepot bool) (ID, error) {
	if d.TravelTimes != nil && !d.Options.HasMatrix {
		return ID{}, s.Errorf(s.Key, "found a new place, %s, expected a node: the instance's travel_times have no times for it", scan.Quote(name))
	}
	node.ID, s.Added = TextID(Unique(name, func(id string) bool { _, taken := d.Indices[id]; return taken })), true
	for _, note := range d.Nodes[0].Notes {
		node.Notes = append(node.Notes, Note{Heading: note.Heading})
	}
	if err := d.AddNode(node, s); err != nil || !isDepot {
		return node.ID, err
	}
	last := len(d.Nodes) - 1
	for i := range last {
		d.Nodes[i].ID = d.ID(i)
		d.Indices[d.Nodes[i].ID.Text] = i + 1
	}
	d.Nodes, d.Sites = slices.Insert(d.Nodes[:last], 0, node), slices.Insert(d.Sites[:last], 0, s)
	d.Indices[node.ID.Text], d.looks = 0, Names{}
	for _, pairs := range [][][2]int{d.Conflicts, d.ForbiddenArcs} {
		for k, pair := range pairs {
			pairs[k] = [2]int{pair[0] + 1, pair[1] + 1}
		}
	}
	return node.ID, nil
}

// IDs returns the text of each node's id.
func (d *Draft) IDs() []string {
	ids := make([]string, len(d.Nodes))
	for i := range ids {
		ids[i] = d.ID(i).Text
	}
	return ids
}

// Find returns the node that has an id, or else the one node whose id looks just like it, or else -1.
func (d *Draft) Find(id string) int {
	if i, ok := d.Indices[id]; ok {
		return i
	}
	if len(d.looks.exact) != len(d.Nodes) {
		d.looks = NewNames(d.IDs(), scan.Look)
	}
	return d.looks.Find(id)
}

// Index is Find for an id that must be there.
func (d *Draft) Index(id, key string, at scan.Position) (int, error) {
	if i := d.Find(id); i >= 0 {
		return i, nil
	}
	return 0, at.Errorf(key, "found the unknown id %s, expected the id of a node%s", scan.Quote(id), SuggestID(id, d.IDs()))
}
