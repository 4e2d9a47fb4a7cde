// Which row and which column of a reply belongs to each stop.
//
// A service moves each place to the nearest road, so a reply's coordinates are only near the stops'. The order of the
// stops is kept unless another fits clearly better, since two neighbours may well be moved past each other.

package matrix

import (
	"cmp"
	"encoding/json"
	"math"
	"slices"

	"github.com/topstmin/topstmin/instance/internal/draft"
	"github.com/topstmin/topstmin/instance/internal/geo"
	"github.com/topstmin/topstmin/internal/scan"
)

// Distances in metres between a stop and a place, beyond what the reply says that it moved the place by.
const (
	// sameSpot covers coordinates that were rounded to four decimals.
	sameSpot = 15
	// nearby covers those of three decimals, and a usual move to a road where the reply does not give it.
	nearby = 250
	// elsewhere is another place, however it was moved.
	elsewhere = 2000
)

// place is what a reply says of one row or column. It may say nothing.
type place struct {
	address string
	located bool
	point   geo.Point
	// moved is how many metres the service moved it, or NaN if it does not say.
	moved float64
}

// side is the places of the rows or of the columns, or nil if the reply does not give them.
type side []place

// side reads an array of places. Older releases of Valhalla put it inside another.
func (r *reply) side() (places side, err error) {
	if !r.Opens('[') {
		return nil, r.Skip()
	}
	var item func(int) error
	item = func(int) error {
		if r.Opens('[') {
			return r.Array("", item)
		}
		if len(places) == draft.MaxNodes {
			return draft.TooManyNodes(r.Path(), r.Position())
		}
		raw, err := r.Raw()
		places = append(places, placeOf(raw))
		return err
	}
	err = r.Array("", item)
	return places, err
}

func placeOf(raw []byte) place {
	var said struct {
		Location           []float64
		Lat, Lon, Distance *float64
		Snapped            *float64 `json:"snapped_distance"`
	}
	p := place{moved: math.NaN()}
	if json.Unmarshal(raw, &p.address) == nil || json.Unmarshal(raw, &said) != nil {
		return p
	}
	if len(said.Location) >= 2 {
		said.Lon, said.Lat = &said.Location[0], &said.Location[1]
	}
	if said.Lat != nil && said.Lon != nil && math.Abs(*said.Lat) <= 360 && math.Abs(*said.Lon) <= 360 {
		p.located, p.point = true, geo.FromDegrees(*said.Lat, *said.Lon)
	}
	if moved := cmp.Or(said.Distance, said.Snapped); moved != nil {
		p.moved = *moved
	}
	return p
}

// offset returns by how many metres the place fails to be a stop's.
func (p place) offset(stop geo.Point) float64 {
	if !p.located {
		return nearby
	}
	if p.moved >= 0 {
		return math.Abs(metres(stop, p.point) - p.moved)
	}
	return metres(stop, p.point)
}

func metres(a, b geo.Point) float64 { return float64(1000 * geo.EarthRadius * geo.Angle(a, b)) }

func (p place) equals(other place) bool { return p.address == other.address && p.point == other.point }

// match returns each stop's row and column.
func (r *reply) match() (rowOf, columnOf []int, err error) {
	height, width := len(r.seconds), len(r.seconds[0])
	if rowOf, err = r.matchSide(r.rows, "source"); err != nil {
		return nil, nil, err
	}
	named := rowOf != nil
	if !named {
		all := namings(r.d)
		k := slices.IndexFunc(all, func(n naming) bool { return n.n == height })
		if k < 0 {
			return nil, nil, r.timesAt.Errorf(r.timesKey, "found %d rows, expected %d, one for each stop", height, r.n)
		}
		rowOf = all[k].placeOf
		r.tellOrder(height)
	}
	if columnOf = r.sameAsRows(rowOf); columnOf == nil {
		if columnOf, err = r.matchSide(r.columns, "destination"); err != nil {
			return nil, nil, err
		}
	}
	switch {
	case columnOf != nil:
	case width != height:
		return nil, nil, r.timesAt.Errorf(r.timesKey, "found %d columns, expected %d, one for each stop", width, height)
	case r.rows != nil && r.columns != nil && slices.ContainsFunc(rowOf, func(k int) bool { return r.seconds[k][k] > 0 && r.seconds[k][k] != noRoad }):
		return nil, nil, r.timesAt.Errorf(r.timesKey, "found other places in the columns than in the rows, expected the stops as both")
	default:
		columnOf = rowOf
	}
	if inOrder := identity(r.n); named && (!slices.Equal(rowOf, inOrder) || height != r.n) || !slices.Equal(columnOf, rowOf) || width != height {
		r.Notef(scan.Position{}, "the reply's places are not the stops in their order: matching its rows and columns to the stops by the places that it gives")
	}
	return rowOf, columnOf, nil
}

// sameAsRows returns, for each stop, the column whose place is exactly that of its row; or nil if one has none.
func (r *reply) sameAsRows(rowOf []int) []int {
	if r.rows == nil || r.columns == nil {
		return nil
	}
	columnOf := make([]int, r.n)
	for i, k := range rowOf {
		if columnOf[i] = k; k >= len(r.columns) || !r.columns[k].equals(r.rows[k]) {
			columnOf[i] = slices.IndexFunc(r.columns, r.rows[k].equals)
		}
		if columnOf[i] < 0 {
			return nil
		}
	}
	return columnOf
}

// matchSide returns each stop's place, or nil if the stops and the reply have nothing to go by.
func (r *reply) matchSide(places side, name string) ([]int, error) {
	if byAddress := r.matchAddresses(places); byAddress != nil && !slices.Contains(byAddress, none) {
		return byAddress, nil
	}
	if !slices.ContainsFunc(places, func(p place) bool { return p.located }) ||
		slices.ContainsFunc(r.d.Sites, func(s draft.Site) bool { return !s.Lat }) {
		return nil, nil
	}
	stops := make([]geo.Point, r.n)
	for i, node := range r.d.Nodes {
		stops[i] = geo.FromDegrees(node.Lat, node.Lon)
	}
	placeOf := nearestPlaces(stops, places)
	if i := slices.Index(placeOf, none); i >= 0 {
		return nil, r.timesAt.Errorf(r.timesKey, "found no %s at %s, expected one for each stop: there are %d for %d stops", name, r.d.ID(i).Quote(), len(places), r.n)
	}
	inOrder := len(places) == r.n && !fitsBetter(stops, places, placeOf)
	if inOrder {
		placeOf = identity(r.n)
	}
	worst, most := 0, 0.0
	for i, k := range placeOf {
		if offset := places[k].offset(stops[i]); offset > most {
			worst, most = i, offset
		}
	}
	r.warnOfMoves(places, placeOf)
	id, p := r.d.ID(worst).Quote(), places[placeOf[worst]]
	switch {
	case most <= nearby || inOrder && most <= elsewhere/2 && math.IsNaN(p.moved):
	case inOrder:
		r.Warnf(scan.Position{}, "%s %d lies %.1f km from stop %d, %s: check that the request had these stops, in their order, with the longitude first where the service wants it so",
			name, worst+1, most/1000, worst+1, id)
	case most <= elsewhere:
		r.Warnf(scan.Position{}, "taking %s %d for %s, although it lies %.1f km away: check that the request had that stop", name, placeOf[worst]+1, id, most/1000)
	default:
		return nil, r.timesAt.Errorf(r.timesKey, "found no %s at %s, expected one for each stop: the nearest that is left lies %.1f km away", name, id, most/1000)
	}
	return placeOf, nil
}

// warnOfMoves points out the stop that the service moved farthest to find a road, if that is far.
func (r *reply) warnOfMoves(places side, placeOf []int) {
	const far = 1000 // metres
	worst := none
	for i, k := range placeOf {
		if places[k].moved > far && (worst == none || places[k].moved > places[placeOf[worst]].moved) {
			worst = i
		}
	}
	if worst != none && !r.toldOfMove {
		r.toldOfMove = true
		r.Warnf(scan.Position{}, "the service moved %s by %.1f km to find a road, and its times are from there: check its position, and that the service's map covers it",
			r.d.ID(worst).Quote(), places[placeOf[worst]].moved/1000)
	}
}

// matchAddresses returns each stop's place or none, by the stops' labels, their ids or the cells of another column,
// whichever are most often its addresses. It returns nil if none is.
func (r *reply) matchAddresses(places side) (best []int) {
	if len(places) == 0 || places[0].address == "" {
		return nil
	}
	addresses := make([]string, len(places))
	for k, p := range places {
		addresses[k] = p.address
	}
	names, columns := draft.NewNames(addresses, scan.Look), [][]string{r.d.IDs(), r.d.IDs()}
	for i, site := range r.d.Sites {
		columns[0][i] = cmp.Or(site.Label, columns[0][i])
	}
	for k := range r.d.Nodes[0].Notes {
		columns = append(columns, r.labelsIn(k))
	}
	most := 0
	for _, texts := range columns {
		placeOf, found := make([]int, r.n), 0
		for i, text := range texts {
			if placeOf[i] = names.Find(text); i < len(addresses) && addresses[i] == text {
				placeOf[i] = i
			}
			if placeOf[i] != none {
				found++
			}
		}
		if found > most {
			best, most = placeOf, found
		}
	}
	return best
}

// nearestPlaces gives each stop the nearest place that is left, the surest stops first, or none if no place is. Stops
// at one address may share a place, where the reply has it only once.
func nearestPlaces(stops []geo.Point, places side) []int {
	owners := slices.Repeat([]int{none}, len(places))
	nearest := func(i int, onlyFree bool) (best int, least float64) {
		best, least = none, math.Inf(1)
		for k, p := range places {
			if onlyFree && owners[k] != none {
				continue
			}
			if offset := p.offset(stops[i]); offset < least || offset == least && k == i {
				best, least = k, offset
			}
		}
		return best, least
	}
	placeOf, offsets := make([]int, len(stops)), make([]float64, len(stops))
	for i := range stops {
		if placeOf[i] = i; i >= len(places) || places[i].offset(stops[i]) > 1 {
			placeOf[i], _ = nearest(i, false)
		}
		offsets[i] = places[placeOf[i]].offset(stops[i])
	}
	order := identity(len(stops))
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(offsets[a], offsets[b]) })
	for _, i := range order {
		if owner := owners[placeOf[i]]; owner != none {
			if free, offset := nearest(i, true); offset <= offsets[i]+sameSpot || metres(stops[i], stops[owner]) > sameSpot {
				placeOf[i] = free
			}
		}
		if placeOf[i] != none {
			owners[placeOf[i]] = i
		}
	}
	return placeOf
}

// fitsBetter reports whether an order of the places is clearly better than that of the stops: most of the stops that
// it moves are then near their places, and were much farther from them before.
func fitsBetter(stops []geo.Point, places side, placeOf []int) bool {
	moved, near, before, after := 0, 0, 0.0, 0.0
	for i, k := range placeOf {
		if k == i {
			continue
		}
		offset := places[k].offset(stops[i])
		if moved++; offset <= elsewhere {
			near++
			before, after = before+places[i].offset(stops[i]), after+offset
		}
	}
	return 2*near >= moved && before > 2*after+float64(sameSpot*near)
}
