// Ruining: strings of customers are cut from the routes near one customer.

package sisr

import "slices"

const (
	pSplit = 0.3  // the chance that the middle of a string stays
	pSame  = 0.05 // the chance that a route is cut twice
)

// CutAround cuts up to the given number of strings near a customer, each from another route.
func (s *Solution) CutAround(centre int32, strings, longest int) {
	cut := s.sequences[0][:0]
	if r := s.at[centre].route; r != None && strings > 0 {
		s.CutString(centre, longest)
		cut = append(cut, r)
	}
	for _, near := range s.Near[centre] {
		if len(cut) >= strings {
			break
		}
		s.count(costScan)
		if r := s.at[near.ID].route; r != None && (!slices.Contains(cut, r) || s.Chance(pSame)) {
			s.CutString(near.ID, longest)
			cut = append(cut, r)
		}
	}
	s.sequences[0] = cut
}

// CutString queues a run of at most `longest` consecutive customers that includes the visited customer c, or at times
// two runs around c.
func (s *Solution) CutString(c int32, longest int) {
	r, index := s.at[c].route, int(s.at[c].index)
	size := s.Size(r)
	length, kept := 1+s.Below(min(longest, size)), 0
	if length > 1 && length < size && s.Chance(pSplit) {
		kept = 1 + s.Below(size-length)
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
	s.remove(r, from, until)
}

// requeue puts c in the queue, also if it has been there.
func (s *Solution) requeue(c int32) {
	s.listed.Add(c)
	s.queue = append(s.queue, candidate{id: c})
}
