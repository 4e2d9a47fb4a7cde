package routes

// Diving with limited discrepancy (Sadykov, Vanderbeck, Pessoa, Tahiri and Uchoa, 2019). A dive takes a route of the
// master's solution into the plan, solves what is left by heuristic pricing, and so on. Most keep all but a few routes of
// the best plan, and so search a neighbourhood of it. Now and then one starts with no route, at first only in a small fleet.

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/tree"
)

const (
	// packedVehicles is the number of vehicles for which a search among the master's routes does as well as a dive.
	packedVehicles = 3
	// diveShare is what dives may take, of all other work, in a large fleet. Where cuts hardly lower the root's value, only
	// a better plan can close the gap, and they take flatDiveShare.
	diveShare, flatDiveShare = 0.5, 2.5
	// A dive passes over the best choice up to mostDiscrepancies times, until it has taken the mean work or leastDiveWork.
	mostDiscrepancies, leastDiveWork = 2, 20e6
	// A neighbourhood frees up to moreFreed routes more than packing could handle.
	moreFreed = 8
	// Each step of a dive prices for so many rounds.
	quickDiveRounds, wideDiveRounds = 8, 2
)

// A diver looks for plans with a relaxation of its own, which has no cuts and proves nothing.
type diver struct {
	*env
	rest   *Relaxation // over what the routes taken leave
	view   *diveHost
	random *rand.Rand

	dives       int
	spent       int64
	lastSuccess int64 // what it had spent by then
	until       int64 // the work at which the current dive ends
}

// A diveHost shows a relaxation the target that is left after some routes, and passes on none of its bounds.
type diveHost struct {
	Host
	profit float64
}

func (h *diveHost) Target() float64         { return h.Host.Target() - h.profit }
func (h *diveHost) Report(_, _ float64)     {}
func (h *diveHost) Fix(tree.Branch)         {}
func (h *diveHost) Fixed() []tree.Branch    { return nil }
func (h *diveHost) Seen() ([][]int, int)    { return nil, 0 }
func (h *diveHost) Overflow() bool          { return false }
func (h *diveHost) Observer() tree.Observer { return nil }

func newDiver(r *Relaxation) *diver {
	d := &diver{env: r.env, view: &diveHost{Host: r.host}, random: rand.New(rand.NewPCG(uint64(r.host.spent), 0))}
	d.rest = New(r.net, d.view, Settings{})
	d.rest.assemble(r.pricer.labeller)
	d.rest.hold, d.rest.ng.eagerLegs = r.hold, r.net.Size()
	return d
}

// due reports whether dives have had less than their share of the work: a part of all other work, and twice what
// it took them to find their last plan, but no more than the other work. The more vehicles there are, the more dives can
// do that the heuristic cannot.
func (d *diver) due(flat bool) bool {
	fleet := float64(d.net.Vehicles())
	share := diveShare * max(fleet-packedVehicles, 0) / (fleet + 10)
	if flat {
		share *= flatDiveShare / diveShare
	}
	other := float64(d.host.spent - d.spent)
	return float64(d.spent) < min(share*other+2*float64(d.lastSuccess), other)
}

// fromScratch reports whether the current dive starts with no route: the first in a small fleet, and later ones ever more rarely.
func (d *diver) fromScratch() bool {
	fleet := d.net.Vehicles()
	if d.dives == 1 {
		return fleet <= 2*moreFreed
	}
	return d.dives >= 2*max(fleet, moreFreed) && d.dives&(d.dives-1) == 0
}

// dive makes one dive from a state of the main relaxation, whose master is solved and has the given dual values.
func (d *diver) dive(from *state, duals []float64) {
	before, target := d.host.spent, d.host.Target()
	var kept []tour
	d.dives++
	if !d.fromScratch() {
		kept = d.neighbourhood(duals)
	}
	d.until = d.host.spent + max(d.spent/int64(d.dives), leastDiveWork)
	d.descend(from.uncut(d.master), kept, mostDiscrepancies)
	d.spent += d.host.spent - before
	if d.host.Target() > target {
		d.lastSuccess = d.spent
	}
}

// neighbourhood returns the routes of the best plan to keep. It frees one, with a chance that grows with its reduced cost,
// and then those that the master's solution mixes with the freed ones.
func (d *diver) neighbourhood(duals []float64) []tour {
	tours := toursOf(d.net, d.host.Best())
	free := min(packedVehicles+1+d.random.IntN(moreFreed), len(tours)-1)
	loss, link := make([]float64, len(tours)), make([]float64, len(tours))
	routeOf := slices.Repeat([]int{-1}, d.net.Size())
	for k, t := range tours {
		loss[k] = max(-d.master.reducedProfit(t, duals), 0) + leastGain*d.master.scale
		for _, i := range t.customers {
			routeOf[i] = k
		}
	}
	shares := d.master.support()
	freed := make([]bool, len(tours))
	for range free {
		next, most := 0, -1.0
		for k := range tours {
			if merit := math.Sqrt(loss[k]) * (link[k] + 0.2) * d.random.ExpFloat64(); !freed[k] && merit > most {
				next, most = k, merit
			}
		}
		freed[next] = true
		for _, s := range shares {
			if !slices.ContainsFunc(s.customers, func(i int) bool { return routeOf[i] == next }) {
				continue
			}
			for _, i := range s.customers {
				if routeOf[i] >= 0 {
					link[routeOf[i]] += s.weight
				}
			}
		}
		d.host.Spend(int64(50 * len(shares)))
	}
	var kept []tour
	for k, t := range tours {
		if !freed[k] {
			kept = append(kept, t)
		}
	}
	return kept
}

// descend solves what some routes leave, and takes more. It may pass over the best choice that many times.
func (d *diver) descend(from *state, taken []tour, discrepancies int) {
	r := d.rest
	d.view.profit = 0
	for _, t := range taken {
		for _, i := range t.customers {
			d.view.profit += d.master.profits[i]
		}
	}
	r.master.take(taken)
	r.parent = from
	if !r.load(from, nil, math.Inf(1)) || !d.converge() {
		return
	}
	g := r.generator
	shares := r.master.support()
	r.packer.offerIfWhole(shares)
	if g.value < d.view.Target()-leastGain*d.master.scale {
		return
	}
	if d.net.Vehicles()-len(taken) <= packedVehicles+1 {
		r.packer.forget()
		r.packer.pack(g.value, g.duals)
	}
	shares = slices.DeleteFunc(shares, func(s share) bool { return !s.proper || !d.net.Types()[s.vehicle].Fits(s.customers) })
	slices.SortStableFunc(shares, func(a, b share) int { return cmp.Compare(b.weight, a.weight) })
	for len(shares) > 1 && shares[0].weight > 1-integrality {
		taken, shares = append(slices.Clip(taken), shares[0].tour), shares[1:]
	}
	here, reach := r.snapshot(), g.value+d.view.profit
	for k, s := range shares[:min(len(shares), discrepancies+1)] {
		if !d.host.Spend(0) || reach < d.host.Target()-leastGain*d.master.scale || k > 0 && d.host.spent > d.until {
			return
		}
		d.descend(here, append(slices.Clip(taken), s.tour), discrepancies-k)
	}
}

// converge generates routes heuristically, and reports whether the master is solved.
func (d *diver) converge() bool {
	r := d.rest
	if r.inspector.pool != nil {
		return r.convergeListed() == converged
	}
	g, m := r.generator, r.master
	g.probing = true
	m.banAll(func(r *column) bool { return !r.proper })
	if g.generate(quickStage, quickDiveRounds) != converged || g.generate(wideStage, wideDiveRounds) != converged {
		return false
	}
	if m.artificial() > 1 || d.net.Vehicles()-len(m.taken) <= packedVehicles+1 {
		return g.release() == converged
	}
	return true
}

// uncut returns the state without its cuts and its branches' rows, as a start for dives.
func (s *state) uncut(m *master) *state {
	bare := *s
	rows := m.firstBranchRow()
	bare.cuts, bare.cutCentre, bare.cutStatus, bare.depth = nil, nil, nil, 0
	bare.centre, bare.rows, bare.artificials = s.centre[:rows], s.rows[:rows], s.artificials[:rows-1]
	return &bare
}

// dive gives the diver its share of the work. The master must be solved, and is left as it is.
func (r *Relaxation) dive() {
	if r.diver == nil {
		r.diver = newDiver(r)
	}
	g := r.generator
	var from *state
	for r.diver.due(r.flat) && g.value >= r.host.Target() && r.host.Spend(0) {
		if from == nil {
			from = r.snapshot()
		}
		r.diver.dive(from, g.duals)
	}
	if from != nil && from.pool == nil {
		r.pricer.labeller.SetMemory(r.ng.memory)
	}
}
