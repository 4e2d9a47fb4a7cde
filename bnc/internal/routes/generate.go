package routes

import (
	"cmp"
	"math"
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/pricing"
	"github.com/topstmin/topstmin/bnc/internal/tree"
)

// Pricing begins with a narrow beam, and widens it when it finds nothing. The last stage keeps every label.
const (
	quickStage = iota
	wideStage
	blindStage
	exactStage
)

// A verdict is how column generation ended.
type verdict int

const (
	converged verdict = iota // pricing finds nothing that matters
	closed                   // the bound is below the target
	tooHard                  // exact pricing reached its limit of work
	failed                   // the search is over, or the program or the pricing cannot be solved
)

// A certificate is a Lagrangian bound with what arc elimination needs of it.
type certificate struct {
	prices []float64
	worth  float64 // of the rows' limits, the fleet's apart
	best   float64 // no route is worth more
	bound  float64
}

// generate adds the routes of one stage until they no longer matter, or for at most that many rounds. It leaves the
// program solved.
//
// The program's prices swing widely, so routes are priced at a point between them and the centre, the prices of the
// lowest estimate so far (Wentges, 1997). The first round prices the centre itself.
func (r *Relaxation) generate(stage, rounds int) verdict {
	m := r.master
	estimate, smoothing := math.Inf(1), tune("first", 1)
	if stage == exactStage && r.centreBound < math.Inf(1) {
		estimate, smoothing = r.centreBound, tune("again", 0.4)
	}
	var values []float64
	for ; ; rounds-- {
		if !r.solveMaster() {
			return failed
		}
		if r.centre == nil {
			r.centre, smoothing = slices.Clone(r.prices), 0
		}
		if values = append(values, r.value); rounds == 0 || stage != exactStage && r.closeEnough(estimate, values) {
			return converged
		}
		point := slices.Clone(r.prices)
		for row := range r.centre {
			point[row] += smoothing * (r.centre[row] - point[row])
		}
		smoothed := smoothing > 0
		found, proof, v := r.price(point, stage)
		if v != converged {
			return v
		}
		if r.bound < r.host.Target() {
			return closed
		}
		if proof.bound < estimate {
			r.centre, estimate = point, proof.bound
			if found.Ending == pricing.Complete {
				r.centreBound = proof.bound
			} else if smoothing < 1 {
				r.centreBound = math.Inf(1)
			}
		}
		if found.Ending == pricing.Complete && !r.probing {
			r.survey(proof, stage == exactStage)
		}

		added := r.improving(found.Routes)
		switch {
		case len(added) > 0:
			if len(m.routes) > r.mostRoutes() && r.value > r.trimmedAt {
				m.trim(r.mostRoutes() / 2)
				r.trimmedAt = r.value
			}
			m.add(added)
			r.exhausted, smoothing = false, tune("alpha", 0.6)
		case smoothed:
			if smoothing = min(smoothing-tune("dalpha", 0.3), tune("alpha", 0.6)); smoothing < 0.01 {
				smoothing = 0
			}
			values = values[:len(values)-1]
		default:
			r.exhausted, rounds = found.Ending == pricing.Complete, 1
		}
	}
}

func (r *Relaxation) mostRoutes() int { return int(tune("most", 4)) * (r.master.rows() + 20) }

// closeEnough reports whether the routes that are missing can no longer matter: the program's value is near the
// estimate of the relaxation's, or it is above the target and has stopped rising.
func (r *Relaxation) closeEnough(estimate float64, values []float64) bool {
	gap := r.value - r.host.Target() + r.margin
	if gap < 0 {
		return estimate-r.value <= -gap*tune("below", 0.3)
	}
	if back := len(values) - 1 - int(tune("stalln", 3)); back >= 0 && r.value-values[back] < tune("stall", 0.02)*gap {
		return true
	}
	return estimate-r.value <= gap*tune("near", 0.1)
}

func (r *Relaxation) solveMaster() bool {
	value, optimal := r.master.solve(0)
	if !optimal {
		return false
	}
	r.value, r.prices = value, r.master.prices(r.prices)
	return true
}

// price runs one stage of pricing. It moves the prices to where the bound is valid, and lowers r.bound if the search was
// complete; otherwise the certificate holds only an estimate.
func (r *Relaxation) price(prices []float64, stage int) (pricing.Result, certificate, verdict) {
	proof := certificate{prices: prices, worth: r.setPrices(prices)}
	for {
		limits := r.limits(stage)
		before := r.labeller.Work()
		found := r.labeller.Price(prices[fleetRow], limits)
		trace(r, stage, found, r.labeller.Work()-before)
		switch found.Ending {
		case pricing.Complete, pricing.Truncated:
			r.consultWitnesses(&found, prices)
			proof.best = max(found.Best, 0)
			proof.bound = proof.worth + float64(r.net.Vehicles())*proof.best*(1+roundoff)
			if limits.Slack > 0 && stage == wideStage {
				r.adaptSlack(r.labeller.Work() - before)
			}
			if found.Ending == pricing.Complete {
				r.effort = r.labeller.Work() - before
				r.bound = min(r.bound, proof.bound)
				r.host.Report(r.bound, math.NaN())
			}
			return found, proof, converged
		case pricing.Circling:
			if !r.remember(r.faults(found.Circle, r.net.Size(), r.net.Size())) {
				return found, proof, failed
			}
		case pricing.TooLong:
			return found, proof, tooHard
		case pricing.TooLarge:
			if r.patience < math.MaxInt64/2 {
				return found, proof, tooHard
			}
			if !r.host.Overflow() {
				return found, proof, failed
			}
		default:
			return found, proof, failed
		}
	}
}

// consultWitnesses keeps the best routes of a complete search, and adds those kept to the result of any other. Without
// them the centre would move to prices that only look good because the beam misses the same routes again.
func (r *Relaxation) consultWitnesses(found *pricing.Result, prices []float64) {
	if found.Ending == pricing.Complete {
		for _, route := range found.Routes[:min(len(found.Routes), int(tune("wit", 30)))] {
			r.witnesses = append(r.witnesses, route.Customers)
		}
		r.witnesses = r.witnesses[max(0, len(r.witnesses)-3*int(tune("wit", 30))):]
		return
	}
	for _, customers := range r.witnesses {
		if gain := r.master.reducedProfit(customers, prices); gain > 0 && r.labeller.Allows(customers) {
			found.Routes = append(found.Routes, pricing.Route{Customers: slices.Clone(customers), Value: gain + prices[fleetRow]})
			found.Best = max(found.Best, gain+prices[fleetRow])
		}
	}
	slices.SortStableFunc(found.Routes, func(a, b pricing.Route) int { return cmp.Compare(b.Value, a.Value) })
}

// setPrices hands the prices to the labeller, and returns what the limits of all rows but the fleet's are worth at them,
// rounded up. First it zeroes the prices of the wrong sign.
func (r *Relaxation) setPrices(prices []float64) (worth float64) {
	m := r.master
	noise := priceNoise * m.scale
	for row, price := range prices {
		lower, upper := m.limits(row)
		if !(math.Abs(price) > noise) || price > 0 && math.IsInf(upper, 1) || price < 0 && math.IsInf(lower, -1) {
			prices[row] = 0
		}
	}
	p := pricing.Prices{Visits: make([]float64, r.net.Size())}
	magnitude := 0.0
	for i := 1; i < m.firstEdgeRow(); i++ {
		if math.Abs(r.net.Profit(i)-prices[i]) <= noise && prices[i] > 0 {
			prices[i] = r.net.Profit(i)
		}
		p.Visits[i] = r.net.Profit(i) - prices[i]
		worth += prices[i]
		magnitude += r.net.Profit(i) + math.Abs(prices[i])
	}
	for k, e := range m.edges {
		if price := prices[m.firstEdgeRow()+k]; price != 0 {
			p.Sets = append(p.Sets, pricing.SetGain{Nodes: []int32{int32(e.a), int32(e.b)}, Gain: -price})
			worth += price
			magnitude -= price
		}
	}
	for c, price := range prices[m.firstCutRow():] {
		switch carried := m.cuts[c].carried; {
		case price == 0:
		case carried == nil:
			p.Penalties = append(p.Penalties, pricing.Penalty{Subset: &m.cuts[c].Subset, Amount: price})
			worth += price * m.cuts[c].limit
			magnitude += price * m.cuts[c].limit
		default:
			p.Sets = append(p.Sets, pricing.SetGain{Nodes: carried.Set, Gain: -price})
			worth += price * carried.Limit
			magnitude += price * math.Abs(carried.Limit)
			for _, v := range carried.Visits {
				p.Visits[v.Customer] -= price * v.Value
				magnitude += price * math.Abs(v.Value)
			}
		}
	}
	r.labeller.SetPrices(p)
	return worth + roundoff*float64(len(prices))*magnitude
}

// improving returns the best of the found routes that would raise the program's value.
func (r *Relaxation) improving(found []pricing.Route) []*route {
	var routes []*route
	for _, f := range found {
		if len(routes) >= int(tune("cols", 30)) {
			break
		}
		if r.labeller.Mirrored() && f.Customers[0] > f.Customers[len(f.Customers)-1] {
			slices.Reverse(f.Customers)
		}
		if r.master.has(f.Customers) || !r.labeller.Allows(f.Customers) || r.master.reducedProfit(f.Customers, r.prices) <= leastGain*r.master.scale {
			continue
		}
		route := newRoute(r.net, f.Customers, r.seen)
		r.master.known[route.hash] = struct{}{}
		routes = append(routes, route)
	}
	for _, route := range routes {
		delete(r.master.known, route.hash)
	}
	return routes
}

func (r *Relaxation) limits(stage int) pricing.Limits {
	limits := pricing.Limits{Work: r.patience, Bytes: r.hold() + r.labeller.Bytes()}
	switch guided := r.labeller.Guided(); {
	case stage == exactStage:
	case guided && stage == quickStage:
		limits.Beam, limits.Slack = int(tune("gb0", 3)), r.slack*tune("qs", 1)
	case guided && stage == wideStage:
		limits.Beam, limits.Slack = int(tune("gb1", 120)), r.slack
	case stage == quickStage:
		limits.Beam = int(tune("b0", 1))
	default:
		limits.Beam = int(tune("b1", 6))
	}
	return limits
}

func (r *Relaxation) mostSlack() float64 {
	total := 0.0
	for i := range r.net.Size() {
		total += r.net.Profit(i)
	}
	return max(tune("slack0", 0.35)*total/float64(r.net.Size()), r.master.scale/1000)
}

// adaptSlack steers the guided search towards a fixed share of the work of a complete one.
func (r *Relaxation) adaptSlack(work int64) {
	if float64(work) > tune("gshare", 0.12)*float64(r.effort) {
		r.slack = max(r.slack*0.93, tune("sfloor", 0.1)*r.mostSlack())
	} else {
		r.slack = min(r.slack*1.07, r.mostSlack())
	}
}

func (r *Relaxation) worthThinning(gap, share float64) bool {
	shift := tune("shift", 0.3) * r.mostSlack()
	return gap+shift <= share*(r.thinnedAt+shift) && gap <= tune("thinmax", 3)*r.mostSlack()
}

// survey follows a complete search. It renews the guide and, if the gap has shrunk enough since the last time, removes
// the arcs that lie on no route good enough for a plan that reaches the target.
func (r *Relaxation) survey(proof certificate, exact bool) {
	target := r.host.Target()
	// A route must be worth what the target leaves after the rows and the best routes for all other vehicles.
	gap := proof.bound - target + 4*roundoff*(math.Abs(proof.worth)+math.Abs(proof.bound)+math.Abs(target))
	depth := tune("depth", 1.2)*r.slack + tune("over", 1)*(proof.best-proof.prices[fleetRow])
	depth = min(depth, r.deepest)
	thinning := r.worthThinning(gap, tune("thin", 0.8))
	if !(exact && (thinning || r.labeller.Work() > r.guideDue) || r.labeller.Work() > r.surveyDue) {
		return
	}
	if thinning {
		depth, r.thinnedAt = max(depth, gap), gap
	}
	limits := pricing.Limits{Work: int64(tune("thinwork", 5))*r.effort + 10e6, Bytes: r.hold() + r.labeller.Bytes()}
	before := r.labeller.Work()
	ending := r.labeller.Survey(proof.best-depth, limits)
	traceThin(r, r.arcs, ending, r.labeller.Work()-before)
	defer r.labeller.Rebalance()
	r.surveyDue = r.labeller.Work() + int64(tune("due", 2)*float64(r.labeller.Work()-before+r.effort))
	cost := float64(r.labeller.Work() - before)
	r.guideDue = r.labeller.Work() + int64(tune("gdue", 1.5)*cost)
	switch {
	case ending != pricing.Complete:
		r.slack, r.deepest = r.slack/2, 0.6*depth
		return
	case cost > tune("shi", 2)*float64(r.effort)+10e6:
		r.deepest = 0.85 * depth
	case cost < tune("slo", 1)*float64(r.effort)+10e6:
		r.deepest = max(r.deepest, 1.3*depth)
	}
	if !thinning {
		return
	}
	arcs, ok := r.labeller.UsefulArcs(proof.best - gap)
	if !ok {
		return
	}
	old := r.arcs
	r.arcs = arcs
	r.labeller.SetArcs(arcs)
	r.banDisallowed()
	if len(r.branches) == 0 {
		for _, arc := range old {
			if !r.labeller.Has(int(arc.From), int(arc.To)) {
				r.host.Fix(tree.Branch{Variable: tree.Variable{Kind: tree.Arc, A: int32(arc.From), B: int32(arc.To)}})
			}
		}
	}
}
