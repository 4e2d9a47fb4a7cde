// Package matrix reads travel times from a file of their own: a table, a list of pairs, or the reply of a routing
// service.
//
// Such a file may hold the stops in any order, among other places. Its rows and columns are matched to the stops by
// what it says of them: labels, coordinates or addresses. Where it says nothing, they are in the order of the stops, and
// the zeros of the diagonal are the check.
package matrix

import (
	"cmp"
	"errors"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/topstmin/topstmin/instance/internal/draft"
	"github.com/topstmin/topstmin/internal/scan"
)

var noRoad = math.Inf(1)

// wrappedReply opens a server's page, or a reply that was saved with its headers or pasted with a comment.
var wrappedReply = regexp.MustCompile("(?i)^(<!doctype|<html|<\\?xml|http/\\d|//|```)")

// day is the places whose travel times are wanted.
type day struct {
	draft.Warner
	naming
	d *draft.Draft
}

// naming is one way to divide the nodes into n places, and to label those.
type naming struct {
	n   int
	ids []draft.ID
	// placeOf gives each node's place.
	placeOf []int
}

// namings returns the nodes by their labels, where any has one, and then each as a place of its own.
func namings(d *draft.Draft) []naming {
	byLabel, byID, seen := naming{}, naming{n: len(d.Nodes), placeOf: identity(len(d.Nodes))}, map[string]int{}
	for i, site := range d.Sites {
		byID.ids = append(byID.ids, d.ID(i))
		label := cmp.Or(draft.TextID(site.Label), d.ID(i))
		place, known := seen[scan.Fold(label.Text)]
		if !known {
			place, seen[scan.Fold(label.Text)] = byLabel.n, byLabel.n
			byLabel.n, byLabel.ids = byLabel.n+1, append(byLabel.ids, label)
		}
		byLabel.placeOf = append(byLabel.placeOf, place)
	}
	if slices.ContainsFunc(d.Sites, func(s draft.Site) bool { return s.Label != "" }) {
		return []naming{byLabel, byID}
	}
	return []naming{byID}
}

func (n naming) labels() []string {
	labels := make([]string, n.n)
	for k, id := range n.ids {
		labels[k] = id.Text
	}
	return labels
}

// spread turns the times between places into those between nodes.
func (n naming) spread(times [][]float64) [][]float64 {
	if n.n == len(n.placeOf) {
		return times
	}
	spread := square(len(n.placeOf))
	for i, from := range n.placeOf {
		for j, to := range n.placeOf {
			if spread[i][j] = times[from][to]; from == to {
				spread[i][j] = 0
			}
		}
	}
	return spread
}

// Read gives a draft the travel times between its nodes, from one file or from several pieces.
func Read(files []draft.File, d *draft.Draft) (err error) {
	if len(files) > 1 {
		d.TravelTimes, err = readPieces(files, d)
		return err
	}
	file := files[0]
	r, t, err := open(file, d)
	switch {
	case err != nil:
	case r != nil:
		d.TravelTimes, err = r.whole()
	default:
		d.TravelTimes, err = t.whole()
		err = unwrapped(t.head, err)
	}
	return file.Blame(err)
}

// open reads all of a reply, or else the first rows of a table.
func open(file draft.File, d *draft.Draft) (*reply, *table, error) {
	all := namings(d)
	stops, head := day{Warner: file.Warner, naming: all[len(all)-1], d: d}, file.Head()
	first := strings.TrimLeft(head, " \t\n")
	opening := strings.Join(strings.Fields(first[:min(len(first), 64)]), "")
	if strings.HasPrefix(opening, "{") || strings.HasPrefix(opening, "[[") || strings.HasPrefix(opening, "[{") {
		r, err := stops.readReply(scan.NewJSON(file.Text), strings.HasPrefix(opening, "[{"))
		return r, nil, err
	}
	d.TableInMinutes = d.Options.MatrixUnit.Size == 0
	t, err := stops.openTable(file.Text, head)
	return nil, t, unwrapped(head, err)
}

// unwrapped gives a better reason for a fault in what is no table at all.
func unwrapped(head string, err error) error {
	first := strings.TrimLeft(head, " \t\n")
	if line, _, _ := strings.Cut(first, "\n"); errors.As(err, new(*scan.Error)) && wrappedReply.MatchString(first) {
		return scan.Position{}.Errorf("", "found %s, expected a table, or a reply's JSON with nothing around it: "+
			"check that the request succeeded", scan.Quote(line))
	}
	return err
}

func (s day) arcKey(i, j int) string { return "from " + s.ids[i].Quote() + " to " + s.ids[j].Quote() }

func (s day) warnOfDiagonal(times [][]float64) {
	for i, row := range times {
		if row[i] != 0 && row[i] != noRoad {
			s.Warnf(scan.Position{}, "the time %s is %v rather than 0: check the order of the rows and columns", s.arcKey(i, i), row[i])
			return
		}
	}
}

// tellOrder says in which order times that name no places are taken, where that is not simply the order of the stops.
func (s day) tellOrder(places int) {
	var order []string
	if s.d.Sites[0].Added {
		order = append(order, "the depot")
	}
	if order = append(order, "the stops"); places < len(s.d.Nodes) {
		order[len(order)-1] = "the stops' places as they first appear"
	}
	if s.d.Sites[len(s.d.Sites)-1].Added {
		order = append(order, "the vehicles' homes")
	}
	if len(order) > 1 || places < len(s.d.Nodes) {
		s.Warnf(scan.Position{}, "the travel times name no places, so their order is taken to be %s: label them if it is not", strings.Join(order, ", then "))
	}
}

// identity returns 0, 1, ..., n-1.
func identity(n int) []int {
	order := make([]int, n)
	for i := range order {
		order[i] = i
	}
	return order
}
