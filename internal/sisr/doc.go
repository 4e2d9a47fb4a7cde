// Package sisr is the local search: ruin and recreate under simulated annealing, after the slack induction by string
// removals of Christiaens and Vanden Berghe (2020), with limits on time and load made soft. It keeps every rule of the
// route model.
//
// A [Solution] has one route for each vehicle, in the numbering of an [instance.Network]. A step cuts strings out of it,
// which puts their customers in a queue, inserts queued customers, and ends with [Solution.Commit] or [Solution.Undo].
// An [Annealer] runs such steps, and cheap swaps between them. Its caller sets the [Costs], gives an [Objective] that
// picks the step and records plans, and decides when to start again: package heur for profit, and the preferences of
// package bnc for travel and the like.
//
//	route.go, timing.go, links.go, wishes.go, journal.go    what is known of a solution, and how a step is taken back
//	ruin.go, insert.go, recreate.go, trim.go                the parts of a step, which steps.go puts together
//	exchange.go, swap.go                                    moves that are evaluated before they are made
//	anneal.go                                               temperatures, penalties and the rule of acceptance
package sisr
