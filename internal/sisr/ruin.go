// Ruining: strings of customers are cut from the routes near one customer, the centre.

package sisr

import "slices"

// A string has at most stringBase customers plus stringShare of its route's, and never more than longestString. These and
// the chances were measured on the chao, dang, fleets and toptw suites.
const stringBase, stringShare, longestString = 3, 0.2, 16

// The chances that a ruin
const (
	pSwapTails    = 0.07 // first swaps the tails of two routes
	pReverse      = 0.01 // first reverses part of a route
	pSwapVehicles = 0.03 // first swaps the vehicles of two routes, where that matters
	pFarString    = 0.3  // also cuts a string anywhere
	pLong         = 0.03 // cuts a string of up to four times the longest
	pSplit        = 0.1  // leaves the middle of a string
	pSame         = 0.04 // cuts a route twice
	pPartner      = 0.7  // also cuts a customer that must go with one of a string; measured on the rounds suite
)

// ruin takes customers near the centre off their routes, and queues them. It cuts up to so many strings, each from
// another route, which are longer by the given number of customers.
func (s *Solution) ruin(centre int32, strings, longer int) {
	if s.Visits(centre) {
		s.perturb(centre)
	}
	cut := s.nodes[0][:0]
	if r := s.at[centre].route; r != None {
		s.cutString(centre, longer)
		cut = append(cut, r)
	}
	for _, near := range s.Near[centre] {
		if len(cut) >= strings {
			break
		}
		s.count(costStop)
		if r := s.at[near.ID].route; r != None && (!slices.Contains(cut, r) || s.Chance(pSame)) {
			s.cutString(near.ID, longer)
			cut = append(cut, r)
		}
	}
	s.nodes[0] = cut
	if other := s.anyCustomer(); s.Visits(other) && s.Chance(pFarString) {
		s.cutString(other, longer)
	}
	if s.linked() {
		s.cutPartners()
	}
}

// cutPartners cuts most of the crew members of the queued customers, and those that must share their vehicle.
func (s *Solution) cutPartners() {
	for k := 0; k < len(s.candidates); k++ {
		c := s.candidates[k].id
		for _, l := range s.Model.LinksAt[c] {
			other := s.partner(l, c)
			if s.Visits(other) && (s.Model.Links[l].SameVehicle || slices.Contains(s.Crew(c), int(other))) && s.Chance(pPartner) {
				s.Cut(other)
			}
		}
	}
}

// cutString queues a run of consecutive customers that includes the visited customer c, or at times two runs around c.
func (s *Solution) cutString(c int32, longer int) {
	r, index := s.at[c].route, int(s.at[c].index)
	size := s.Size(r)
	longest := min(int(stringBase+stringShare*float64(size))+longer, longestString)
	if s.Chance(pLong) {
		longest = 4 * longestString
	}
	length, kept := 1+s.Below(min(longest, size)), 0
	if length > 1 && length < size && s.Chance(pSplit) {
		kept = 1 + s.Below(min(size-length, longestString))
	}
	low := max(1, index-length-kept+1)
	from := low + s.Below(min(index, size-length-kept+1)-low+1)
	if kept > 0 {
		head := 1 + s.Below(length-1)
		s.cut(r, from+head+kept, from+length+kept)
		length = head
	}
	s.cut(r, from, from+length)
}

// CutRoute queues all customers of route r.
func (s *Solution) CutRoute(r int32) { s.cut(r, 1, s.Size(r)+1) }

// Cut queues the visited customer c.
func (s *Solution) Cut(c int32) { s.cut(s.at[c].route, int(s.at[c].index), int(s.at[c].index)+1) }

func (s *Solution) cut(r int32, from, until int) {
	for k := from; k < until; k++ {
		s.requeue(s.routes[r].stops[k].node)
	}
	s.splice(r, from, until, nil)
}

// perturb at times makes a larger change at the visited customer c, whatever it costs, for the rest of the step to mend.
func (s *Solution) perturb(c int32) {
	r, i := s.at[c].route, int(s.at[c].index)
	switch move := s.Unit(); {
	case move < pSwapTails:
		for _, near := range s.Near[c] {
			s.count(costStop)
			if other := s.at[near.ID]; other.route != None && other.route != r && s.Chance(0.6) {
				if j := int(other.index); !s.timed && s.Net.Symmetric() && s.Chance(0.5) {
					s.forceExchange(s.tailOf(r, i), run{other.route, 1, j + 1}, true)
				} else {
					s.forceExchange(s.tailOf(r, i), s.tailOf(other.route, j-1), false)
				}
				return
			}
		}
	case move < pSwapTails+pReverse:
		part := s.tailOf(r, 0)
		for _, near := range s.Near[c][:min(placesNear, len(s.Near[c]))] {
			if other := s.at[near.ID]; other.route == r && s.Chance(0.3) {
				part = run{r, min(i, int(other.index)) + 1, max(i, int(other.index)) + 1}
				break
			}
		}
		s.reverse(part)
	case move < pSwapTails+pReverse+pSwapVehicles && (len(s.Model.Types) > 1 || s.hasWishes()):
		if q := s.otherVehicle(c); q != r {
			s.forceExchange(s.tailOf(r, 0), s.tailOf(q, 0), false)
		}
	}
}

// otherVehicle returns a vehicle that starts near c, or any.
func (s *Solution) otherVehicle(c int32) int32 {
	if homes := s.Homes[c]; len(s.routes) > manyRoutes && len(homes) > 0 && s.Chance(0.5) {
		vehicles := s.Model.Types[homes[s.Below(len(homes))].ID].Vehicles
		return int32(vehicles[s.Below(len(vehicles))])
	}
	return s.AnyRoute()
}

// forceExchange exchanges runs of two routes, and queues the customers that their new route does not admit.
func (s *Solution) forceExchange(a, b run, reversed bool) {
	for k, pair := range [2][2]run{{a, b}, {b, a}} {
		vehicle := s.routes[pair[0].route].vehicle
		s.nodes[k] = slices.DeleteFunc(s.appendRun(s.nodes[k][:0], pair[1], reversed), func(c int32) bool {
			if !vehicle.Serves(int(c)) {
				s.requeue(c)
			}
			return !vehicle.Serves(int(c))
		})
	}
	s.splice(a.route, a.from, a.until, s.nodes[0])
	s.splice(b.route, b.from, b.until, s.nodes[1])
	s.evict(a.route)
	s.evict(b.route)
}

// evict queues customers of route r until it admits all the rest. Optional ones go first, and later ones before earlier.
func (s *Solution) evict(r int32) {
	if s.Words == 0 && !s.linked() {
		return
	}
	for _, mandatory := range [2]bool{false, true} {
		for k := s.Size(r); k > 0; k-- {
			if c := s.routes[r].stops[k].node; s.Mandatory[c] == mandatory && !s.admits(r, c) {
				s.cut(r, k, k+1)
			}
		}
	}
	s.count((2*costStop + s.Words) * s.Size(r))
}
