package record

import (
	"fmt"
	"math"
	"strconv"

	"github.com/topstmin/topstmin/bnc"
)

// Known is what a table says of an instance.
type Known struct {
	// Profit is that of some plan, and so a lower bound. It is nil if no plan is known.
	Profit *float64
	// Optimal says that Profit is proven best, and Infeasible that there is no plan.
	Optimal, Infeasible bool
	// Travel is the least total travel time known of a plan with that profit, or nil.
	Travel *float64
}

// Table holds what is known, by the name of an instance.
type Table map[string]Known

// WithVehicles returns the name of an instance that is given so many vehicles.
func WithVehicles(name string, vehicles int) string { return name + "-m" + strconv.Itoa(vehicles) }

// Of returns what is known of a run's instance: under its name, and in the rows for its number of vehicles.
func (t Table) Of(r *Run) (Known, bool) {
	named, listed := t[r.Instance]
	sized, listedSized := t[WithVehicles(r.Instance, r.Vehicles)]
	return named.merged(sized), listed || listedSized
}

// merged keeps the better of two plans.
func (k Known) merged(other Known) Known {
	infeasible := k.Infeasible || other.Infeasible
	switch {
	case other.Profit == nil:
	case k.Profit == nil || Exceeds(*other.Profit, *k.Profit):
		k = other
	case !Exceeds(*k.Profit, *other.Profit):
		k.Optimal = k.Optimal || other.Optimal
		if other.Travel != nil && (k.Travel == nil || *other.Travel < *k.Travel) {
			k.Travel = other.Travel
		}
	}
	k.Infeasible = infeasible
	return k
}

// Exceeds reports whether profit a is above b by more than two right answers can differ: the
// tolerance of a proof, and the ten digits that tables and other solvers print.
func Exceeds(a, b float64) bool { return a > b+2e-6+1e-9*math.Abs(b) }

// Contradictions says how a run disagrees with what is known.
func (k Known) Contradictions(r *Run) []string {
	var found []string
	switch {
	case k.Profit != nil && r.Status == bnc.Infeasible:
		found = append(found, fmt.Sprintf("claims infeasibility, but a plan of %v is known", *k.Profit))
	case k.Profit != nil && r.Status == bnc.Optimal && Exceeds(*k.Profit, *r.Profit):
		found = append(found, fmt.Sprintf("claims the optimum %v, but a plan of %v is known", *r.Profit, *k.Profit))
	case k.Profit != nil && r.Bound != nil && Exceeds(*k.Profit, *r.Bound):
		found = append(found, fmt.Sprintf("claims the bound %v, but a plan of %v is known", *r.Bound, *k.Profit))
	}
	switch {
	case r.Profit != nil && k.Infeasible:
		found = append(found, "has a plan, but the instance is known to be infeasible")
	case r.Profit != nil && k.Optimal && Exceeds(*r.Profit, *k.Profit):
		found = append(found, fmt.Sprintf("has a plan of %v, but the known optimum is %v", *r.Profit, *k.Profit))
	}
	return found
}
