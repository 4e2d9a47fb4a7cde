// Package sisr holds the moves of a ruin-and-recreate search that keeps every rule: windows, loads, skills, unlike
// vehicles, conflicts and forbidden arcs. It follows the slack induction by string removals of Christiaens and Vanden
// Berghe, with windows and capacities made soft.
//
// A [Solution] has one route for each vehicle, in the numbering of an [instance.Network]. A step cuts strings out of
// it, which puts their customers in a queue, inserts the queued customers again, and ends with [Solution.Commit] or
// [Solution.Undo], as does a [Solution.Swap]. What is minimised is up to the caller, who sets the [Costs] and runs the
// annealing: package heur for profit, and the preferences of package bnc for travel.
package sisr
