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
		if !isDriven(route) || !a.isNew(key) {
			continue
		}
		if len(a.routes) >= archiveSize {
			a.routes = slices.Delete(a.routes, 0, archiveSize/2)
		}
		a.routes = append(a.routes, slices.Clone(route))
	}
}

// wantsSample reports whether the feasible routes of a solution of the given worth are to be archived. Half the archive
// is left to the best plans of cycles.
func (f *findings) wantsSample(worth float64) bool {
	return worth >= nearBest*f.best.worth && len(f.archive.routes) < archiveSize/2
}

func (a *archive) take() [][]int {
	routes := a.routes
	a.routes = nil
	return routes
}
