package main

import (
	"slices"

	"github.com/spf13/cobra"

	"github.com/topstmin/topstmin/bnc"
	"github.com/topstmin/topstmin/bnc/result"
	"github.com/topstmin/topstmin/instance"
)

// carryOver fits a stored plan to today's instance. It notes what that leaves out, and each rule that the rest breaks,
// which the solver then repairs. It returns nil if there is nothing to start from.
func carryOver(cmd *cobra.Command, in *instance.Instance, stored *result.File) *result.Earlier {
	if len(stored.Routes) == 0 {
		notef(cmd, "the initial result has no routes to start from")
		return nil
	}
	earlier := stored.CarryOver(in)
	for _, note := range earlier.Notes {
		notef(cmd, "%s", note)
	}
	for _, violation := range in.Check(earlier.Plan) {
		notef(cmd, "repairing the initial plan: %s", violation)
	}
	return earlier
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
		} else if in.Nodes[i].Profit == 0 {
			why = "it earns nothing"
		}
		notef(cmd, "dropped %s, which the initial plan visited: %s", in.ID(i).Quote(), why)
	}
}
