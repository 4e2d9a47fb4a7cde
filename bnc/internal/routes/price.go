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

// witnessesEach is how many routes are kept of each of the last three exact pricings.
const witnessesEach = 30

// A certificate is a Lagrangian bound with what arc elimination needs of it.
type certificate struct {
	prices []float64
	worth  float64 // of the rows' limits, the fleet's apart
	best   float64 // no route is worth more
	bound  float64
}

// price runs one stage of pricing. It moves the prices to where the bound is valid, and lowers r.bound if the search was
// complete; otherwise the certificate holds only an estimate.
func (r *Relaxation) price(prices []float64, stage int) (pricing.Result, certificate, verdict) {
	proof := certificate{prices: prices, worth: r.setPrices(prices)}
	for {
		limits := r.limits(stage)
		before := r.labeller.Work()
		found := r.labeller.Price(prices[fleetRow], limits)
		switch found.Ending {
		case pricing.Complete, pricing.Truncated:
			r.consultWitnesses(&found, prices)
			proof.best = max(found.Best, 0)
			proof.bound = proof.worth + float64(r.net.Vehicles())*proof.best*(1+roundoff)
			if limits.Slack > 0 && stage == wideStage {
				r.guide.searched(r.labeller.Work()-before, r.effort)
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
			if r.patience < endless || slices.ContainsFunc(r.master.cuts, (*cut).isSubsetRow) {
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
		for _, route := range found.Routes[:min(len(found.Routes), witnessesEach)] {
			r.witnesses = append(r.witnesses, route.Customers)
		}
		r.witnesses = r.witnesses[max(0, len(r.witnesses)-3*witnessesEach):]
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

func (r *Relaxation) limits(stage int) pricing.Limits {
	if r.hold() < 0 {
		r.labeller.Release()
	}
	limits := pricing.Limits{Beam: blindBeams[stage], Work: r.patience, Bytes: r.hold() + r.labeller.Bytes()}
	if stage < len(guidedBeams) && r.labeller.Guided() {
		limits.Beam, limits.Slack = guidedBeams[stage], r.guide.slack
	}
	return limits
}
