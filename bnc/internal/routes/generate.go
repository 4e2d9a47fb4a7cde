package routes

import (
	"cmp"
	"math"
	"slices"

	"github.com/topstmin/topstmin/bnc/internal/pricing"
)

// Pricing begins with narrow beams, and widens them when they find nothing. The last stage keeps every label.
var beams = [...]int{1, 6, 0}

const exactStage = len(beams) - 1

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

// generate adds routes until none at the given stages improves the program by enough to matter, or for at most that many
// rounds.
func (r *Relaxation) generate(first, last, rounds int) verdict {
	m := r.master
	var centre []float64 // the prices of the lowest estimate so far, towards which the program's are drawn
	estimate := math.Inf(1)
	for stage := first; ; rounds-- {
		if !r.solveMaster() {
			return failed
		}
		if rounds == 0 {
			return converged
		}
		if centre == nil && r.centre != nil && len(r.centre) <= len(r.prices) {
			centre = slices.Clone(r.prices)
		}
		for smoothing := tune("alpha", 0.6); ; {
			if r.bound < r.host.Target() {
				return closed
			}
			if r.closeEnough(estimate, stage) {
				if stage == last {
					return converged
				}
				stage, estimate = stage+1, math.Inf(1)
			}
			point := slices.Clone(r.prices)
			if centre == nil {
				smoothing = 0
			}
			for row := range centre {
				point[row] += smoothing * (centre[row] - point[row])
			}
			found, proof, v := r.price(point, stage)
			if v != converged {
				return v
			}
			if proof.bound < estimate {
				centre, estimate = point, proof.bound
			}
			added := r.improving(found.Routes)
			if r.bound < r.host.Target() {
				return closed
			}
			if len(added) > 0 && (stage < last || !r.closeEnough(estimate, stage)) {
				if len(m.routes) > r.mostRoutes() && r.value > r.trimmedAt {
					m.trim(r.mostRoutes() / 2)
					r.trimmedAt = r.value
				}
				m.add(added)
				if stage == exactStage && tune("back", 1) > 0 {
					if v := r.generate(stage-1, stage-1, -1); v != converged {
						return v
					}
				}
				break
			}
			if smoothing == 0 {
				estimate = r.value
				if found.Ending == pricing.Complete {
					return converged
				}
			}
			smoothing = max(smoothing-tune("dalpha", 0.3), 0)
			if smoothing < 0.01 {
				smoothing = 0
			}
		}
	}
}

func (r *Relaxation) mostRoutes() int { return int(tune("most", 4)) * (r.master.rows() + 20) }

// closeEnough reports whether the program's value is so near an estimate of the relaxation's that the rest is not worth
// generating. Below the target, only a bound will do.
func (r *Relaxation) closeEnough(estimate float64, stage int) bool {
	gap := r.value - r.host.Target()
	if gap < 0 && stage < exactStage {
		return estimate-r.value <= -gap*tune("below", 0.3)
	}
	return estimate-r.value <= max(gap*tune("near", 0.05), 0)
}

func (r *Relaxation) solveMaster() bool {
	value, optimal := r.master.solve(0)
	if !optimal {
		return false
	}
	r.value, r.prices = value, r.master.prices(r.prices)
	r.host.Report(r.bound, r.value)
	return true
}

// price runs one stage of pricing. It moves the prices to where the bound is valid, and lowers r.bound if the search was
// complete; otherwise the certificate holds only an estimate.
func (r *Relaxation) price(prices []float64, stage int) (pricing.Result, certificate, verdict) {
	proof := certificate{prices: prices, worth: r.setPrices(prices)}
	for {
		limits := pricing.Limits{Beam: beams[stage], Work: r.patience, Bytes: r.hold() + r.labeller.Bytes()}
		before := r.labeller.Work()
		found := r.labeller.Price(prices[fleetRow], limits)
		trace(r, stage, found, r.labeller.Work()-before)
		switch found.Ending {
		case pricing.Complete, pricing.Truncated:
			proof.best = max(found.Best, 0)
			proof.bound = proof.worth + float64(r.net.Vehicles())*proof.best*(1+roundoff)
			r.latest = nil
			if found.Ending == pricing.Complete {
				r.latest, r.effort = &proof, r.labeller.Work()-before
				r.bound = min(r.bound, proof.bound)
				r.host.Report(r.bound, r.value)
			}
			return found, proof, converged
		case pricing.Circling:
			if r.remember([][]int{found.Circle}, r.net.Size()); r.labeller.Allows(found.Circle) || !r.grewLast {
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

// setPrices hands the prices to the labeller, and returns what the limits of all rows but the fleet's are worth at them,
// rounded up. First it zeroes the prices of the wrong sign, and any that the labeller cannot follow.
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
			p.Edges = append(p.Edges, pricing.EdgeGain{A: e.a, B: e.b, Gain: -price})
			worth += price
			magnitude -= price
		}
	}
	var priced []int
	cutPrices := prices[m.firstCutRow():]
	for c, price := range cutPrices {
		if price > 0 {
			priced = append(priced, c)
		}
	}
	slices.SortStableFunc(priced, func(a, b int) int { return cmp.Compare(cutPrices[b], cutPrices[a]) })
	for _, c := range priced {
		p.Penalties = append(p.Penalties, pricing.Penalty{Subset: &m.cuts[c].Subset, Amount: cutPrices[c]})
	}
	r.labeller.SetPrices(p)
	for k, c := range priced {
		cutPrices[c] = p.Penalties[k].Amount
		worth += cutPrices[c] * m.cuts[c].limit()
		magnitude += cutPrices[c] * m.cuts[c].limit()
	}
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
		if r.master.has(f.Customers) || r.master.reducedProfit(f.Customers, r.prices) <= leastGain*r.master.scale {
			continue
		}
		route := newRoute(r.net, f.Customers, r.seen)
		r.master.known[route.hash] = struct{}{}
		routes = append(routes, route)
		r.fresh += route.bytes()
	}
	for _, route := range routes {
		delete(r.master.known, route.hash)
	}
	return routes
}
