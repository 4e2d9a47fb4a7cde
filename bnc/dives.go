package bnc

import (
	"github.com/topstmin/topstmin/bnc/internal/pricing"
	"github.com/topstmin/topstmin/bnc/internal/rounds"
	"github.com/topstmin/topstmin/bnc/internal/routes"
	"github.com/topstmin/topstmin/instance"
)

// dives are the tasks that dive from the subproblem that a worker of routes solved last, at most one for each thread.
type dives struct {
	*common
	seed        uint64
	start       *routes.DiveStart
	divers      []*diver
	count       int   // of the dives that were begun
	lastSuccess int64 // their work when one last found a better plan
}

// A diver runs one routes.Diver as a task, and is its host.
type diver struct {
	owner         *dives
	task          *rounds.Task
	best          incumbent
	number        int // of the dive that it is to begin next
	begun         int // in this round
	held, allowed int64
	pivots        int64
}

func (d *diver) Spend(work int64) bool         { return d.task.Spend(work) }
func (d *diver) Target() float64               { return d.best.target }
func (d *diver) Offer(plan instance.Plan) bool { return d.owner.offer(&d.best, plan) }
func (d *diver) Best() instance.Plan           { return d.best.plan }
func (d *diver) CountPivots(n int)             { d.pivots += int64(n) }

func (d *diver) Hold(bytes int64) int64 {
	d.held = bytes
	return d.allowed - bytes
}

// ready reports whether a dive could reach a target.
func (all *dives) ready(target float64) bool { return all.start != nil && all.start.Value >= target }

// due returns the work that dives should have had, given that of the tree of routes: a share of it, and twice what it took
// them to find their last plan, but no more than the tree. The more vehicles there are, the more dives can do that the
// heuristic cannot.
func (all *dives) due(treeWork int64) int64 {
	const usualShare, flatShare = 0.5, 2.5
	fleet, share := float64(all.net.Vehicles()), usualShare
	if all.start.Flat {
		share = flatShare
	}
	share *= (fleet - routes.PackedVehicles) / (fleet + 10)
	return min(int64(share*float64(treeWork))+2*all.lastSuccess, treeWork)
}

// fit reports whether there is a diver, or the memory for one.
func (all *dives) fit(memory *memoryBudget) bool {
	return len(all.divers) > 0 || memory.spare > 2*pricing.FixedBytes(all.net)
}

// taskFor returns the task of the ith diver, ready for a round, or nil if there is no memory for it.
func (all *dives) taskFor(i int, best incumbent, memory *memoryBudget) *rounds.Task {
	if i == len(all.divers) {
		if !memory.take(pricing.FixedBytes(all.net)) {
			return nil
		}
		all.addDiver()
	}
	d := all.divers[i]
	d.best, d.allowed, d.number = best, d.held+memory.spare/int64(4*len(all.divers)), all.count+i+1
	return d.task
}

func (all *dives) addDiver() {
	const diveWork = 20_000 // beside that of its relaxation
	d, seed := &diver{owner: all, held: pricing.FixedBytes(all.net)}, all.seed+0x9e3779b97f4a7c15*uint64(len(all.divers))
	d.task = rounds.NewTask(&all.halt, func() {
		diving := routes.NewDiver(all.net, d, seed)
		for more := true; more; {
			if !all.ready(d.Target()) {
				more = d.task.Pause()
				continue
			}
			d.begun++
			diving.Dive(all.start, d.number+d.begun-1)
			more = d.Spend(diveWork)
		}
	})
	all.divers = append(all.divers, d)
}

// collect takes the divers' plans and counts, and reports whether one has improved the incumbent.
func (all *dives) collect(best *incumbent, stats *Stats) (improved bool) {
	for _, d := range all.divers {
		improved = best.adopt(d.best) || improved
		all.count, stats.SimplexIterations = all.count+d.begun, stats.SimplexIterations+d.pivots
		d.begun, d.pivots = 0, 0
	}
	if improved {
		all.lastSuccess = all.work()
	}
	return improved
}

func (all *dives) work() (work int64) {
	for _, d := range all.divers {
		work += d.task.Spent()
	}
	return work
}

func (all *dives) bytes() (bytes int64) {
	for _, d := range all.divers {
		bytes += d.held
	}
	return bytes
}

func (all *dives) end() {
	for _, d := range all.divers {
		d.task.End()
	}
}
