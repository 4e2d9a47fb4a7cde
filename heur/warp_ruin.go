package heur

const (
	warpStrings     = 3    // the most strings that are cut near the centre
	warpStringShare = 0.12 // as stringShare
	warpTopUp       = 2    // as topUpTries
)

// The chances that a step
const (
	pSwapTails      = 0.05 // first swaps the tails of two routes
	pReverse        = 0.03 // first reverses part of a route
	pSwapVehicles   = 0.02 // first swaps the vehicles of two routes
	pStringAnywhere = 0.15 // also cuts a string anywhere
	pForced         = 0.3  // centres on a customer that is not visited, and forces it in
	pOntoRuined     = 0.1  // forces it onto a ruined route, and not to its cheapest place
	pOntoAny        = 0.1  // forces it onto any route
	pFromAnywhere   = 0.3  // takes a newcomer from anywhere, and not from nearby
)

// ruin takes customers off their routes, and queues them and others.
func (a *warpAnnealer) ruin() {
	centre := a.pickCentre()
	forced := !a.Visits(centre)
	if !forced {
		switch move := a.Unit(); {
		case move < pSwapTails:
			a.CrossNear(centre)
		case move < pSwapTails+pReverse:
			a.ReverseNear(centre)
		case move < pSwapTails+pReverse+pSwapVehicles && len(a.Net.Types()) > 1:
			a.SwapVehicles(a.RouteOf(centre), int32(a.Below(int(a.Vehicles()))))
		}
	}
	totals := a.Totals()
	size := float64(totals.Visited) / float64(max(totals.Driven, 1))
	longest := min(stringBase+int(warpStringShare*size), longestString)
	if a.Chance(pLong) {
		longest *= 4
	}
	a.CutAround(centre, 1+a.Below(warpStrings), longest)
	if other := a.AnyCustomer(); a.Visits(other) && a.Chance(pStringAnywhere) {
		a.CutString(other, longest)
	}
	removed := a.Queued()
	if forced || !a.Visits(centre) && a.Chance(pMove) {
		if touched := a.Touched(); len(touched) > 0 && a.Chance(pOntoRuined) {
			a.ForceOnto(centre, touched[a.Below(len(touched))])
		} else if a.Chance(pOntoAny) {
			a.ForceOnto(centre, int32(a.Below(int(a.Vehicles()))))
		} else {
			a.Force(centre)
		}
	}
	a.enlistNewcomers(centre, removed, 1+a.Below(min(newcomersMost, 2+int(newShare*size))))
}

// pickCentre returns the customer to ruin around. If it is not visited, it will be forced in.
func (a *warpAnnealer) pickCentre() int32 {
	if a.Totals().Missing > 0 && a.Chance(0.7) {
		return a.PickMissing()
	}
	if a.Chance(pForced) {
		return a.promising()
	}
	return a.Pick(true)
}

// promising returns the denser of two unvisited customers.
func (a *warpAnnealer) promising() int32 {
	c, other := a.Pick(false), a.Pick(false)
	if a.density(other) > a.density(c) {
		return other
	}
	return c
}

// density returns the worth of c for the time and the capacity that it takes.
func (a *warpAnnealer) density(c int32) float64 {
	time, _ := a.Typical()
	return a.Value[c] / (a.warp.Weight*(2*a.HalfService[c]+time/4) + a.overload.Weight*a.Net.Demand(int(c)))
}

// enlistNewcomers queues unvisited customers: some near the centre or one of the first `removed` candidates, and some
// from anywhere.
func (a *warpAnnealer) enlistNewcomers(centre int32, removed, wanted int) {
	for range wanted {
		if a.Chance(pFromAnywhere) {
			a.Enlist(a.promising())
			continue
		}
		c := centre
		if removed > 0 && a.Chance(0.5) {
			c = a.Candidate(a.Below(removed))
		}
		a.EnlistNear(c)
	}
}

// order sorts the queue by one of several noisy rules.
func (a *warpAnnealer) order() {
	rule, requiredFirst := a.Unit(), a.Chance(0.7)
	a.Order(func(c int32) float64 {
		noise := 1 + a.Unit()
		switch {
		case requiredFirst && a.Mandatory[c]:
			return 1e20 * noise
		case rule < pRandom:
			return noise
		case rule < pRandom+pProfit:
			return a.Value[c] * noise
		case rule < pRandom+pProfit+pFar/2:
			return (a.Net.FromStart(int(c)) + a.Net.ToEnd(int(c))) / a.problem.limit
		}
		return a.density(c) * noise
	})
}

// topUp spends the room left on the changed routes on customers from anywhere.
func (a *warpAnnealer) topUp() {
	if a.seekFeasible {
		return
	}
	for range warpTopUp {
		if c := a.promising(); !a.Visits(c) && a.Value[c] > 0 {
			a.TryTouched(c, a.Value[c])
		}
	}
}
