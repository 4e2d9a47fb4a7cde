package heur

import (
	"slices"

	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/route"
	"github.com/topstmin/topstmin/internal/splitmix"
)

const (
	archiveSize   = 1000    // routes kept until they are taken; the oldest give way
	archiveMemory = 1 << 15 // sets of customers remembered, so that they are not handed out twice
	nearBest      = 0.99    // a solution with this share of the best profit has routes worth keeping
)

// An archive collects feasible routes with distinct sets of customers.
type archive struct {
	routes [][]int
	seen   map[uint64]struct{} // sums of the scrambled customers
}

// add keeps a copy of a route if its set of customers has not been seen and it fits. It returns the work done.
func (a *archive) add(vehicle *route.Type, customers []int) int {
	var key uint64
	for _, c := range customers {
		key += splitmix.Scramble(uint64(c))
	}
	if _, seen := a.seen[key]; seen || !isDriven(customers) || !vehicle.Fits(customers) {
		return 30 + 3*len(customers)
	}
	if a.seen == nil || len(a.seen) == archiveMemory {
		a.routes, a.seen = nil, map[uint64]struct{}{}
	}
	if len(a.routes) >= archiveSize {
		a.routes = slices.Delete(a.routes, 0, archiveSize/2)
	}
	a.seen[key], a.routes = struct{}{}, append(a.routes, slices.Clone(customers))
	return 200 + 20*len(customers)
}

func (f *findings) archivePlan(plan instance.Plan) (work int) {
	for r, customers := range plan {
		if isDriven(customers) {
			work += f.archive.add(f.vehicle(r), customers)
		}
	}
	return work
}

// wantsSample reports whether the feasible routes of a solution with the given profit are to be archived. Half the
// archive is left to the best plans of cycles.
func (f *findings) wantsSample(profit float64) bool {
	return profit >= nearBest*f.best.profit && len(f.archive.routes) < archiveSize/2
}

func (a *archive) take() [][]int {
	routes := a.routes
	a.routes = nil
	return routes
}
