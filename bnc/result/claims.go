package result

import (
	"fmt"
	"math"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/instance"
)

// gapTolerance allows for a gap that another program has rounded to a hundredth of a percent.
const gapTolerance = 1e-4

// falseClaims returns a sentence for each claim that is at odds with what the plan earns, or with another claim. What a
// file leaves out it does not claim.
func (f *File) falseClaims(in *instance.Instance, earned float64) (faults []string) {
	faultf := func(format string, args ...any) { faults = append(faults, fmt.Sprintf(format, args...)) }
	if f.Status == bnc.Infeasible || f.Status == bnc.Unknown {
		faultf("the result holds a plan, but its status is %s", f.Status)
	} else if f.Infeasibility != nil {
		faultf("the result holds a plan, but also a reason why there is none")
	}
	profit := earned
	if f.Profit != nil {
		if profit = *f.Profit; differ(profit, earned) {
			faultf("the result claims a profit of %.15g, but the plan earns %.15g", profit, earned)
		}
	}
	switch implied := (bnc.Result{Profit: profit, Bound: valueOr(f.Bound, profit)}); {
	case implied.Bound < profit && differ(implied.Bound, profit):
		faultf("the result's bound of %.15g is below its profit of %.15g", implied.Bound, profit)
	case f.Profit == nil: // The plan has been edited, and the rest is of the old one.
	case f.Status == bnc.Optimal && differ(implied.Bound, profit):
		faultf("the status is optimal, but the bound of %.15g is above the profit of %.15g", implied.Bound, profit)
	case f.Status == bnc.Optimal && valueOr(f.Gap, 0) > instance.Tolerance:
		faultf("the status is optimal, but the gap is %.6g", *f.Gap)
	case f.Gap != nil && f.Bound != nil && math.Abs(*f.Gap-implied.Gap()) > gapTolerance:
		faultf("the result claims a gap of %.6g, but its profit and its bound give %.6g", *f.Gap, implied.Gap())
	}
	if f.Profit != nil {
		faults = append(faults, f.falseTotals(in)...)
	}
	return faults
}

// falseTotals holds the routes against the totals and against the customers that are said to be left out.
func (f *File) falseTotals(in *instance.Instance) (faults []string) {
	profit, travel, hasFigures, visited := in.Profit(nil), 0.0, true, map[string]bool{}
	for _, route := range f.Routes {
		profit, travel = profit+route.Profit, travel+route.Travel
		hasFigures = hasFigures && route.Duration > 0
		for k, stop := range route.Stops {
			// The home of a vehicle that has since left the fleet may be a customer now.
			if k > 0 && k < len(route.Stops)-1 || stop.Profit > 0 {
				visited[stop.ID.String()] = true
			}
		}
	}
	// A sum in another order differs by up to a rounding for each term.
	adds := func(total, sum float64) bool { return math.Abs(total-sum) <= max(instance.Tolerance, 1e-12*sum) }
	if hasFigures && len(f.Routes) > 0 && !adds(*f.Profit, profit) {
		faults = append(faults, fmt.Sprintf("the result claims a profit of %.15g, but those of its routes add up to %.15g", *f.Profit, profit))
	}
	if hasFigures && f.Travel != nil && travel > 0 && !adds(*f.Travel, travel) {
		faults = append(faults, fmt.Sprintf("the result claims a travel of %.10g, but that of its routes adds up to %.10g", *f.Travel, travel))
	}
	for _, left := range f.Unvisited {
		if visited[left.ID.String()] {
			faults = append(faults, fmt.Sprintf("the result lists %s as unvisited, but a route visits it", left.ID.Quote()))
		}
	}
	return faults
}

func valueOr(x *float64, otherwise float64) float64 {
	if x == nil {
		return otherwise
	}
	return *x
}
