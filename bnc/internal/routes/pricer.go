package routes

import (
	"cmp"
	"math"
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/pricing"
)

// Pricing begins with a narrow beam, and widens it when it finds nothing. The first two stages follow the guide if there
// is one, and the last keeps every label.
const (
	quickStage = iota
	wideStage
	blindStage
	exactStage
)

// The beams of the stages, with a guide and without.
var (
	guidedBeams = [...]int{quickStage: 3, wideStage: 120}
	blindBeams  = [...]int{quickStage: 1, wideStage: 6, blindStage: 6, exactStage: 0}
)

// eliteEach is how many routes are kept of each of the last three exact pricings.
const eliteEach = 30

// A pricer finds routes of positive reduced profit. Every route of a plan that obeys the subproblem and reaches the
// target keeps to its arcs, so a complete pricing gives a bound.
type pricer struct {
	*env
	labeller *pricing.Labeller
	arcs     []pricing.Arc
	guide    guide
	elite    [][]int // the best routes of the last few exact pricings
	effort   int64   // the work of the last complete pricing
	patience int64   // the most work that one pricing may take
}

func newPricer(e *env) *pricer {
	return &pricer{env: e, labeller: pricing.New(e.net, e.host), guide: newGuide(e.net, e.master.scale)}
}

// A lagrangian is a Lagrangian bound, with what arc elimination needs of it.
type lagrangian struct {
	duals []float64
	worth float64 // of the rows' limits, the fleet's apart
	best  float64 // no route is worth more
	bound float64
}

// price runs one stage of pricing, at the dual values that setDuals was given. Unless the search was complete, the bound
// is only an estimate.
func (p *pricer) price(duals []float64, worth float64, stage int) (pricing.Result, lagrangian) {
	limits := p.limits(stage)
	before := p.labeller.Work()
	found := p.labeller.Price(duals[fleetRow], limits)
	if found.Ending != pricing.Complete && found.Ending != pricing.Truncated {
		return found, lagrangian{}
	}
	p.debug.checkPricing(found, duals)
	p.consultElite(&found, duals)
	proof := lagrangian{duals: duals, worth: worth, best: max(found.Best, 0)}
	proof.bound = worth + float64(p.net.Vehicles())*proof.best*(1+roundoff)
	if limits.Slack > 0 && stage == wideStage {
		p.guide.searched(p.labeller.Work()-before, p.effort)
	}
	if found.Ending == pricing.Complete {
		p.effort = p.labeller.Work() - before
	}
	return found, proof
}

// setArcs restricts routes to some arcs.
func (p *pricer) setArcs(arcs []pricing.Arc) {
	p.arcs = arcs
	p.labeller.SetArcs(arcs)
}

// banDisallowed holds at zero the master's routes that break the arcs or the ng-memory, after the given step.
func (p *pricer) banDisallowed(step string) {
	p.debug.checkAllowed(step)
	var work int64
	for k, route := range p.master.routes {
		if !p.labeller.Allows(route.customers) {
			p.master.ban(k)
		}
		work += int64(5 * len(route.customers))
	}
	p.host.Spend(work)
}

// consultElite keeps the best routes of a complete search, and adds those kept to the result of any other. Without
// them the centre would move to dual values that only look good because the beam misses the same routes again.
func (p *pricer) consultElite(found *pricing.Result, duals []float64) {
	if found.Ending == pricing.Complete {
		for _, route := range found.Routes[:min(len(found.Routes), eliteEach)] {
			p.elite = append(p.elite, route.Customers)
		}
		p.elite = p.elite[max(0, len(p.elite)-3*eliteEach):]
		return
	}
	for _, customers := range p.elite {
		if gain := p.master.reducedProfit(customers, duals); gain > 0 && p.labeller.Allows(customers) {
			found.Routes = append(found.Routes, pricing.Route{Customers: slices.Clone(customers), Value: gain + duals[fleetRow]})
			found.Best = max(found.Best, gain+duals[fleetRow])
		}
	}
	slices.SortStableFunc(found.Routes, func(a, b pricing.Route) int { return cmp.Compare(b.Value, a.Value) })
}

// setDuals hands the dual values to the labeller, and returns what the limits of all rows but the fleet's are worth at them,
// rounded up. First it zeroes the dual values of the wrong sign.
func (p *pricer) setDuals(duals []float64) (worth float64) {
	m := p.master
	noise := dualNoise * m.scale
	for row, dual := range duals {
		lower, upper := m.limits(row)
		if !(math.Abs(dual) > noise) || dual > 0 && math.IsInf(upper, 1) || dual < 0 && math.IsInf(lower, -1) {
			duals[row] = 0
		}
	}
	o := pricing.Objective{Visits: make([]float64, p.net.Size())}
	magnitude := 0.0
	for i := 1; i < m.firstEdgeRow(); i++ {
		if math.Abs(p.net.Profit(i)-duals[i]) <= noise && duals[i] > 0 {
			duals[i] = p.net.Profit(i)
		}
		o.Visits[i] = p.net.Profit(i) - duals[i]
		worth += duals[i]
		magnitude += p.net.Profit(i) + math.Abs(duals[i])
	}
	for k, e := range m.edges {
		if dual := duals[m.firstEdgeRow()+k]; dual != 0 {
			o.Sets = append(o.Sets, pricing.SetGain{Nodes: []int32{int32(e.a), int32(e.b)}, Gain: -dual})
			worth += dual
			magnitude -= dual
		}
	}
	for c, dual := range duals[m.firstCutRow():] {
		switch carried := m.cuts[c].carried; {
		case dual == 0:
		case carried == nil:
			o.Penalties = append(o.Penalties, pricing.Penalty{Subset: &m.cuts[c].Subset, Amount: dual})
			worth += dual * m.cuts[c].limit
			magnitude += dual * m.cuts[c].limit
		default:
			o.Sets = append(o.Sets, pricing.SetGain{Nodes: carried.Set, Gain: -dual})
			worth += dual * carried.Limit
			magnitude += dual * math.Abs(carried.Limit)
			for _, v := range carried.Visits {
				o.Visits[v.Customer] -= dual * v.Value
				magnitude += dual * math.Abs(v.Value)
			}
		}
	}
	p.labeller.SetObjective(o)
	return worth + roundoff*float64(len(duals))*magnitude
}

func (p *pricer) limits(stage int) pricing.Limits {
	if p.hold() < 0 {
		p.labeller.Release()
	}
	limits := pricing.Limits{Beam: blindBeams[stage], Work: p.patience, Bytes: p.hold() + p.labeller.Bytes()}
	if stage < len(guidedBeams) && p.labeller.Guided() {
		limits.Beam, limits.Slack = guidedBeams[stage], p.guide.slack
	}
	return limits
}
