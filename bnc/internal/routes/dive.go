package routes

// Diving (Sadykov, Vanderbeck, Pessoa, Tahiri and Uchoa, 2019). A dive takes a route of the master's solution into the
// plan, solves what is left by heuristic pricing, and so on. Most keep all but a few routes of the best plan, and so search
// a neighbourhood of it. Now and then one starts with no route, at first only in a small fleet. A dive never backtracks:
// another neighbourhood is worth as much as a second choice in this one.

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/pricing"
	"github.com/topstmin/topstmin/bnc/internal/tree"
	"github.com/topstmin/topstmin/cuts"
	"github.com/topstmin/topstmin/instance"
	"github.com/topstmin/topstmin/internal/route"
)

const (
	// PackedVehicles is the number of vehicles for which a search among the master's routes does as well as a dive.
	PackedVehicles = 3
	// A neighbourhood frees up to moreFreed routes more than packing could handle.
	moreFreed = 8
	// Each step of a dive prices for so many rounds.
	quickDiveRounds, wideDiveRounds = 8, 2
)

// A DiveStart is a solved subproblem from which dives can begin. It does not change.
type DiveStart struct {
	// Value is the master's. No dive from here finds a better plan.
	Value float64
	// Flat says that cuts hardly lower the root's value, so that only a better plan can close the gap.
	Flat bool

	state  *state // without cuts and the rows of branches
	duals  []float64
	shares []share
}

// suggestDives passes on the subproblem as a start for dives, if anyone wants it. The master must be solved.
func (r *Relaxation) suggestDives() {
	if r.settings.Suggest == nil {
		return
	}
	s, rows := r.snapshot(), r.master.firstBranchRow()
	s.cuts, s.cutCentre, s.cutStatus, s.depth = nil, nil, nil, 0
	s.centre, s.rows, s.artificials = s.centre[:rows], s.rows[:rows], s.artificials[:rows-1]
	g := r.generator
	r.settings.Suggest(&DiveStart{Value: g.value, Flat: r.flat, state: s, duals: slices.Clone(g.duals[:rows]), shares: r.master.support()})
}

// A DiveHost is the part of a Host that a Diver needs.
type DiveHost interface {
	Spend(work int64) bool
	Target() float64
	Offer(instance.Plan) bool
	Best() instance.Plan
	Hold(bytes int64) (spare int64)
	CountPivots(n int)
}

// A restHost shows a relaxation the target that is left after some routes, and passes on none of its bounds.
type restHost struct {
	DiveHost
	profit float64
}

func (h *restHost) Target() float64            { return h.DiveHost.Target() - h.profit }
func (h *restHost) Threads() int               { return 1 }
func (h *restHost) Overlap(int64)              {}
func (h *restHost) Hint([]tree.Flow)           {}
func (h *restHost) Report(_, _ float64)        {}
func (h *restHost) CountCuts(cuts.Family, int) {}
func (h *restHost) Seen() ([][]int, int)       { return nil, 0 }
func (h *restHost) Overflow() bool             { return false }
func (h *restHost) Observer() tree.Observer    { return nil }

// A Diver looks for plans with a relaxation of its own, over what the routes taken leave. It has no cuts and proves nothing.
type Diver struct {
	*Relaxation
	rest   *restHost
	random *rand.Rand
}

// NewDiver returns a diver.
func NewDiver(net *instance.Network, host DiveHost, seed uint64) *Diver {
	d := &Diver{rest: &restHost{DiveHost: host}, random: rand.New(rand.NewPCG(seed, 0))}
	d.Relaxation = New(net, d.rest, Settings{})
	d.assemble(pricing.New(net, d.host))
	d.ng.eagerLegs = net.Size()
	return d
}

// Dive makes one dive, which is the given one of the whole search, from 1.
func (d *Diver) Dive(start *DiveStart, number int) {
	var taken []tour
	if !fromScratch(number, d.net.Vehicles()) {
		taken = d.neighbourhood(start)
	}
	for from := start.state; from != nil && d.host.Spend(0); {
		from, taken = d.descend(from, taken)
	}
}

// fromScratch reports whether a dive starts with no route: the first in a small fleet, and later ones ever more rarely.
func fromScratch(number, fleet int) bool {
	if number == 1 {
		return fleet <= 2*moreFreed
	}
	return number >= 2*max(fleet, moreFreed) && number&(number-1) == 0
}

// neighbourhood returns the routes of the best plan to keep. It frees one, with a chance that grows with its reduced cost,
// and then those that the master's solution mixes with the freed ones.
func (d *Diver) neighbourhood(start *DiveStart) []tour {
	tours := toursOf(d.net, d.host.Best())
	free := min(PackedVehicles+1+d.random.IntN(moreFreed), len(tours)-1)
	loss, mixed := make([]float64, len(tours)), make([]float64, len(tours))
	routeOf := slices.Repeat([]int{-1}, d.net.Size())
	for k, t := range tours {
		loss[k] = start.duals[d.master.fleetRow(t.vehicle)]
		for _, i := range t.customers {
			routeOf[i], loss[k] = k, loss[k]+start.duals[i]-d.master.profits[i]
		}
		loss[k] = max(loss[k], 0) + leastGain*d.master.scale
	}
	freed := make([]bool, len(tours))
	for range free {
		next, most := 0, -1.0
		for k := range tours {
			if merit := math.Sqrt(loss[k]) * (mixed[k] + 0.2) * d.random.ExpFloat64(); !freed[k] && merit > most {
				next, most = k, merit
			}
		}
		freed[next] = true
		for _, s := range start.shares {
			if !slices.ContainsFunc(s.customers, func(i int) bool { return routeOf[i] == next }) {
				continue
			}
			for _, i := range s.customers {
				if routeOf[i] >= 0 {
					mixed[routeOf[i]] += s.weight
				}
			}
		}
		d.host.Spend(int64(50 * len(start.shares)))
	}
	var kept []tour
	for k, t := range tours {
		if !freed[k] {
			kept = append(kept, t)
		}
	}
	return kept
}

// descend solves what some routes leave, and takes its whole routes and one more. The state is nil if the dive is over.
func (d *Diver) descend(from *state, taken []tour) (*state, []tour) {
	d.rest.profit = 0
	for _, t := range taken {
		for _, i := range t.customers {
			d.rest.profit += d.master.profits[i]
		}
	}
	d.master.take(taken)
	d.parent = from
	if !d.load(from, nil, math.Inf(1)) || !d.solveRest() {
		return nil, nil
	}
	g, shares := d.generator, d.master.support()
	d.packer.offerIfWhole(shares)
	if g.value < d.rest.Target()-leastGain*d.master.scale {
		return nil, nil
	}
	if d.net.Vehicles()-len(taken) <= PackedVehicles+1 {
		d.packer.forget()
		d.packer.pack(g.value, g.duals)
	}
	slices.SortStableFunc(shares, func(a, b share) int { return cmp.Compare(b.weight, a.weight) })
	more := slices.Clip(taken)
	for _, s := range shares {
		if !d.fitsWith(s, more) {
			continue
		}
		more = append(more, s.tour)
		if s.weight < 1-integrality {
			break
		}
	}
	if len(more) == len(taken) {
		return nil, nil
	}
	return d.snapshot(), more
}

// fitsWith reports whether a route of the solution can join some others.
func (d *Diver) fitsWith(s share, taken []tour) bool {
	if !s.proper || !d.model.Types[s.vehicle].Fits(s.customers) {
		return false
	}
	if len(d.model.Links) == 0 {
		return true
	}
	_, verdict, work := d.timetable(append(slices.Clip(taken), s.tour))
	d.host.Spend(work + int64(100*d.net.Size()))
	return verdict == route.Yes
}

// solveRest generates routes heuristically, and reports whether the master is solved.
func (d *Diver) solveRest() bool {
	if d.inspector.pool != nil {
		return d.convergeListed() == converged
	}
	g, m := d.generator, d.master
	g.probing = true
	m.banAll(func(r *column) bool { return !r.proper })
	if g.generate(quickStage, quickDiveRounds) != converged || g.generate(wideStage, wideDiveRounds) != converged {
		return false
	}
	if m.artificial() > 1 || d.net.Vehicles()-len(m.taken) <= PackedVehicles+1 {
		return g.release() == converged
	}
	return true
}
