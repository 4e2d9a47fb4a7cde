package heur

import (
	"slices"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/splitmix"
)

const (
	archiveSize   = 1000    // routes kept until they are taken; the oldest give way
	archiveMemory = 1 << 15 // sets of customers remembered, so that they are not handed out twice
	nearBest      = 0.99    // a solution with this share of the best worth has routes worth keeping
)

// An archive collects feasible routes with distinct sets of customers.
type archive struct {
	routes [][]int
	seen   map[uint64]struct{} // sums of the scrambled customers
}

// isNew reports whether a set of customers has not been seen, and remembers it.
func (a *archive) isNew(key uint64) bool {
	if _, ok := a.seen[key]; ok {
		return false
	}
	if a.seen == nil || len(a.seen) == archiveMemory {
		a.routes, a.seen = nil, map[uint64]struct{}{}
	}
	a.seen[key] = struct{}{}
	return true
}

func (a *archive) addPlan(plan instance.Plan) {
	for _, route := range plan {
		var key uint64
		for _, c := range route {
			key += splitmix.Scramble(uint64(c))
		}
		if !a.isNew(key) {
			continue
		}
		if len(a.routes) >= archiveSize {
			a.routes = slices.Delete(a.routes, 0, archiveSize/2)
		}
		a.routes = append(a.routes, slices.Clone(route))
	}
}

// sampleRoutes archives the routes that are in time, if the solution is nearly the best. Half the archive is left to the
// best plans of cycles.
func (s *Search) sampleRoutes() {
	if s.profit < nearBest*s.best.worth {
		return
	}
	for r := int32(0); r < s.vehicles() && len(s.archive.routes) < archiveSize/2; r++ {
		if s.routes[r].size == 0 || s.routes[r].length > s.limit {
			continue
		}
		var key uint64
		for u := s.stops[s.first(r)].next; s.isCustomer(u); u = s.stops[u].next {
			key += splitmix.Scramble(uint64(u))
		}
		s.count(costEdit + costMeasure*int(s.routes[r].size))
		if s.archive.isNew(key) {
			s.archive.routes = append(s.archive.routes, s.route(r))
		}
	}
}

func (a *archive) take() [][]int {
	routes := a.routes
	a.routes = nil
	return routes
}
