package heur

import (
	"slices"

	"github.com/topstmin/topstmin/instance"
)

const (
	archiveSize   = 1000    // routes kept until they are taken; the oldest give way
	archiveMemory = 1 << 15 // sets of customers remembered, so that they are not handed out twice
)

// An archive collects routes with distinct sets of customers.
type archive struct {
	routes [][]int
	seen   map[uint64]struct{}
}

func (a *archive) addPlan(plan instance.Plan) {
	for _, route := range plan {
		var key uint64
		for _, c := range route {
			key += scramble(uint64(c))
		}
		if _, ok := a.seen[key]; ok {
			continue
		}
		if a.seen == nil {
			a.seen = map[uint64]struct{}{}
		}
		if len(a.routes) == archiveSize {
			a.routes = slices.Delete(a.routes, 0, archiveSize/2)
		}
		a.seen[key] = struct{}{}
		a.routes = append(a.routes, slices.Clone(route))
		if len(a.seen) > archiveMemory {
			a.routes, a.seen = nil, nil
		}
	}
}

func (a *archive) take() [][]int {
	routes := a.routes
	a.routes = nil
	return routes
}
