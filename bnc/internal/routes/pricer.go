package routes

import (
	"cmp"
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/pricing"
)

// Pricing begins with a narrow beam, and widens it when it finds nothing. The first two stages are pruned by old completion
// bounds if there are any. Otherwise they keep to near arcs and, like the third, compare labels on time and value alone.
const (
	quickStage = iota
	wideStage
	coarseStage
	exactStage
)

// The beams of the stages that are pruned.
var prunedBeams = [...]int{quickStage: 3, wideStage: 120}

const (
	// While there are no completion bounds, the first stage has this beam, and the first two keep to so many near arcs at
	// each customer.
	coarseBeam          = 4
	quickNear, wideNear = 10, 32
	// eliteEach is how many routes are kept of each of the last three exact pricings. With none the sample of
	// docs/benchmarks.md takes 1.05 times the work.
	eliteEach = 30
)

// A pricer finds routes of positive reduced profit by labelling. Every route of a plan that obeys the subproblem and
// reaches the target keeps to the graph of its vehicle's type, so a complete pricing gives a bound.
type pricer struct {
	*env
	labeller  *pricing.Labeller
	graphs    []*pricing.Graph  // by type; the slice is shared with states, and replaced to change it
	histories []pricing.History // by type
	policy    boundPolicy
	elite     []tour // the best routes of the last few exact pricings
	exactWork int64  // the work of the last complete pricing
	workLimit int64  // the most work that one pricing may take
}

func newPricer(e *env, labeller *pricing.Labeller) *pricer {
	return &pricer{
		env: e, labeller: labeller, histories: make([]pricing.History, len(e.net.Types())),
		policy: newBoundPolicy(e.net, e.master.scale),
	}
}

// A find is a tour with its reduced profit.
type find struct {
	tour
	gain float64
}

// A priced is the outcome of one pricing of all vehicle types. Unless that was complete, its bound is only an estimate.
type priced struct {
	lagrangian
	ending pricing.Ending
	finds  []find // the best first
	cycle  []int  // if the ending is Cycling
}

// price runs one stage of pricing, at dual values that it first moves to where the bound is valid.
func (p *pricer) price(duals []float64, stage int) priced {
	objective, worth := p.master.objective(duals)
	p.labeller.SetObjective(objective)
	out := priced{lagrangian: lagrangian{duals: duals, worth: worth, best: make([]float64, len(p.graphs))}}
	before := p.labeller.Work()
	for vehicle := range p.graphs {
		if p.master.vehicles(vehicle) == 0 {
			continue
		}
		found := p.priceType(vehicle, duals, stage)
		if found.Ending != pricing.Complete && found.Ending != pricing.Truncated {
			return priced{ending: found.Ending, cycle: found.Cycle}
		}
		out.ending, out.best[vehicle] = max(out.ending, found.Ending), max(found.Best, 0)
		for _, route := range found.Routes {
			out.finds = append(out.finds, find{tour{route.Customers, vehicle}, route.Value - duals[p.master.fleetRow(vehicle)]})
		}
	}
	p.consultElite(&out)
	out.sum(p.master)
	p.report.pricing(out, p.labeller)
	if stage == wideStage && p.hasBounds() {
		p.policy.adaptSlack(p.labeller.Work()-before, p.exactWork)
	}
	if out.ending == pricing.Complete {
		p.exactWork = p.labeller.Work() - before
	}
	return out
}

// priceType prices one vehicle type under the labeller's objective.
func (p *pricer) priceType(vehicle int, duals []float64, stage int) pricing.Result {
	if p.hold() < 0 {
		p.labeller.Release()
	}
	limits := pricing.Limits{Work: p.workLimit, Bytes: p.room()}
	switch pruned := p.histories[vehicle].HasBounds(); {
	case stage == exactStage:
	case pruned && stage < coarseStage:
		limits.Beam, limits.Slack = prunedBeams[stage], p.policy.slack
	case stage == quickStage:
		limits.Beam, limits.Near, limits.Coarse = coarseBeam, quickNear, true
	case stage == wideStage:
		limits.Near, limits.Coarse = wideNear, true
	default:
		limits.Coarse = true
	}
	return p.labeller.Price(p.graphs[vehicle], &p.histories[vehicle], duals[p.master.fleetRow(vehicle)], limits)
}

// room returns the memory that labels may take.
func (p *pricer) room() int64 { return p.hold() + p.labeller.Bytes() }

func (p *pricer) bytes() int64 {
	bytes := pricing.FixedBytes(p.net) + p.labeller.Bytes()
	for k := range p.histories {
		bytes += p.histories[k].Bytes()
	}
	return bytes
}

func (p *pricer) hasBounds() bool { return p.histories[0].HasBounds() }

// arcs returns the number of arcs in all graphs.
func (p *pricer) arcs() (count int) {
	for _, graph := range p.graphs {
		count += len(graph.Arcs())
	}
	return count
}

// allows reports whether a tour keeps to the arcs and to the ng-memory.
func (p *pricer) allows(t tour) bool {
	return p.graphs[t.vehicle].Holds(t.customers) && !p.labeller.Forbids(t.customers)
}

// banDisallowed holds at zero the master's routes that break the arcs or the ng-memory, after the given step.
func (p *pricer) banDisallowed(step string) {
	p.report.allowed(p, step)
	p.master.banAll(func(r *column) bool { return !p.allows(r.tour) })
}

// consultElite keeps the best routes of a complete search, and adds those kept to the result of any other. Without
// them the centre would move to dual values that only look good because the beam misses the same routes again.
func (p *pricer) consultElite(out *priced) {
	if out.ending == pricing.Complete {
		sortFinds(out.finds)
		for _, f := range out.finds[:min(len(out.finds), eliteEach)] {
			p.elite = append(p.elite, f.tour)
		}
		p.elite = p.elite[max(0, len(p.elite)-3*eliteEach):]
		return
	}
	for _, t := range p.elite {
		if gain := p.master.reducedProfit(t, out.duals); gain > 0 && p.allows(t) {
			out.finds = append(out.finds, find{t, gain})
			out.best[t.vehicle] = max(out.best[t.vehicle], gain+out.duals[p.master.fleetRow(t.vehicle)])
		}
	}
	sortFinds(out.finds)
}

func sortFinds(finds []find) {
	slices.SortStableFunc(finds, func(a, b find) int { return cmp.Compare(b.gain, a.gain) })
}
