package main

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/cmd/topstmin/internal/plain"
	"github.com/topstmin/topstmin/cmd/topstmin/internal/result"
	"github.com/topstmin/topstmin/instance"
)

func notef(cmd *cobra.Command, format string, args ...any) {
	cmd.PrintErrln("note:", plain.Line(fmt.Sprintf(format, args...)))
}

// carryOver returns an earlier result's plan for today's instance, without the stops that are no longer customers.
// It notes each of those, and each rule that the rest breaks, which the solver then repairs.
func carryOver(cmd *cobra.Command, in *instance.Instance, earlier *result.File) instance.Plan {
	if len(earlier.Routes) == 0 {
		notef(cmd, "the initial result has no routes to start from")
		return nil
	}
	indices := in.Indices()
	taken := make([]bool, len(in.Nodes))
	plan := make(instance.Plan, len(earlier.Routes))
	for r, route := range earlier.Routes {
		for s, stop := range route.Stops {
			i, known := indices[stop.ID.String()]
			why := ""
			last := len(route.Stops) - 1
			roundTrip := last > 0 && route.Stops[0].ID.String() == route.Stops[last].ID.String()
			switch {
			case s == 0 && (roundTrip || known && i == in.Start), s == last && (roundTrip || known && i == in.End):
				// The start and the end are today's, whatever they were.
			case !known:
				why = "it is no longer in the instance"
			case !in.IsCustomer(i):
				why = "it is now the start or the end"
			case taken[i]:
				why = "it is listed twice"
			default:
				taken[i] = true
				plan[r] = append(plan[r], i)
			}
			if why != "" {
				notef(cmd, "dropped %s from route %d of the initial plan: %s", stop.ID.Quote(), r+1, why)
			}
		}
	}
	for _, violation := range in.Check(plan) {
		notef(cmd, "repairing the initial plan: %s", violation)
	}
	return plan
}

// noteLeftOut names the customers who had a place in the initial plan and have lost it.
func noteLeftOut(cmd *cobra.Command, in *instance.Instance, initial instance.Plan, found *bnc.Result) {
	if !found.Status.HasPlan() {
		return
	}
	visited := slices.Concat(found.Plan...)
	for _, i := range slices.Concat(initial...) {
		if slices.Contains(visited, i) {
			continue
		}
		why := "the new plan uses the time for others"
		if slices.Contains(found.Unreachable, i) {
			why = "it no longer fits any route"
		}
		notef(cmd, "dropped %s, which the initial plan visited: %s", in.ID(i).Quote(), why)
	}
}
