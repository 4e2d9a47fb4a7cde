package agenda

import (
	"math"
	"strings"
	"unicode"

	"github.com/topstmin/topstmin/instance"
)

// Position returns where node i is on a map. Longitudes are taken the short way round from the start, so a day on the
// 180th meridian stays in one piece.
func (d *Day) Position(i int) (x, y float64) {
	node := &d.In.Nodes[i]
	if d.In.Coordinates != instance.Geographic {
		return node.X, node.Y
	}
	origin := d.In.Nodes[d.In.Start].Lon
	return origin + math.Remainder(node.Lon-origin, 360), node.Lat
}

// Path returns the nodes that a route's line joins.
func (r *Route) Path() []int {
	var nodes []int
	for _, v := range r.Visits {
		if v.Index != Gone {
			nodes = append(nodes, v.Index)
		}
	}
	return nodes
}

// A Frame is a part of the plane.
type Frame struct {
	X, Y          float64 // the centre
	Width, Height float64 // both in units of y, and positive
	Squeeze       float64 // the length of a unit of x in units of y
}

// Frame returns the least one that holds some nodes or, given none, all.
func (d *Day) Frame(nodes ...int) Frame {
	if len(nodes) == 0 {
		for i := range d.In.Nodes {
			nodes = append(nodes, i)
		}
	}
	left, bottom := d.Position(nodes[0])
	right, top := left, bottom
	for _, i := range nodes {
		x, y := d.Position(i)
		left, right, bottom, top = min(left, x), max(right, x), min(bottom, y), max(top, y)
	}
	f := Frame{X: (left + right) / 2, Y: (bottom + top) / 2, Squeeze: 1}
	if d.In.Coordinates == instance.Geographic {
		f.Squeeze = max(math.Cos(f.Y*math.Pi/180), 0.05)
	}
	// Axes need a range that rounding does not swallow, even if all nodes lie on one line or one point.
	least := 1e-6 * max(math.Abs(f.X), math.Abs(f.Y), 1)
	f.Width, f.Height = max((right-left)*f.Squeeze, least), max(top-bottom, least)
	return f
}

// Tangled reports whether one map of all routes would be hard to follow: there are more than a few, and for every third
// leg they cross each other or meet at a customer's place. Appointments do that, where routes with none lie side by side.
func (d *Day) Tangled() bool {
	const few, legsPerMeeting = 4, 3
	if len(d.Routes) <= few || d.In.Coordinates == instance.NoCoordinates {
		return false
	}
	var legs []segment
	called := map[[2]float64]*Route{}
	meetings, most := 0, (len(d.Visits())-len(d.Left)-len(d.Routes))/legsPerMeeting
	for _, r := range d.Routes {
		others, path := legs, r.Path()
		for k := 1; k < len(path); k++ {
			var leg segment
			leg.x0, leg.y0 = d.Position(path[k-1])
			leg.x1, leg.y1 = d.Position(path[k])
			for _, other := range others {
				if leg.parts(other) && other.parts(leg) {
					meetings++
				}
			}
			end := [2]float64{leg.x1, leg.y1}
			if earlier := called[end]; earlier != nil && earlier != r && d.Roles[path[k]] == 0 {
				meetings++
			}
			if meetings > most {
				return true
			}
			legs, called[end] = append(legs, leg), r
		}
	}
	return false
}

type segment struct{ x0, y0, x1, y1 float64 }

// parts reports whether the ends of another segment lie on opposite sides of this one's line.
func (s segment) parts(other segment) bool {
	side := func(x, y float64) float64 { return float64((s.x1-s.x0)*(y-s.y0)) - float64((s.y1-s.y0)*(x-s.x0)) }
	return side(other.x0, other.y0)*side(other.x1, other.y1) < 0
}

// A Place is an address: a home of vehicles, or the customers that lie at one spot.
type Place struct {
	Name  string
	Nodes []int
}

// Places groups the nodes by where they are, and returns also the index of each node's place.
func (d *Day) Places() (places []Place, placeOf []int) {
	placeOf = make([]int, len(d.In.Nodes))
	for i := range d.In.Nodes {
		p := 0
		for p < len(places) && !d.together(places[p].Nodes[0], i) {
			p++
		}
		if p == len(places) {
			places = append(places, Place{})
		}
		places[p].Nodes, placeOf[i] = append(places[p].Nodes, i), p
	}
	for p := range places {
		places[p].Name = d.placeName(places[p].Nodes)
	}
	return places, placeOf
}

func (d *Day) together(i, j int) bool {
	a, b := &d.In.Nodes[i], &d.In.Nodes[j]
	switch {
	case d.Roles[i] != 0 || d.Roles[j] != 0:
		return false
	case d.In.Coordinates == instance.NoCoordinates:
		return d.In.Travel(i, j) == 0 && d.In.Travel(j, i) == 0
	}
	return a.X == b.X && a.Y == b.Y && a.Lat == b.Lat && a.Lon == b.Lon
}

// placeName returns the words with which the ids of all nodes begin, as "Ash" of "Ash lunch" and "Ash (2)". If they
// share none, it names the first.
func (d *Day) placeName(nodes []int) string {
	first := d.In.ID(nodes[0]).String()
	if len(nodes) == 1 {
		return first
	}
	between := func(r rune) bool { return unicode.IsSpace(r) || unicode.IsPunct(r) && r != '\'' && r != '’' }
	for name := first; name != ""; {
		shared := true
		for _, i := range nodes {
			rest, found := strings.CutPrefix(d.In.ID(i).String(), name)
			shared = shared && found && (rest == "" || strings.IndexFunc(rest, between) == 0)
		}
		if shared {
			return name
		}
		name = strings.TrimRightFunc(name[:max(strings.LastIndexFunc(name, between), 0)], between)
	}
	return first + " and others"
}
