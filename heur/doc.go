// Package heur finds good plans fast. It proves nothing: package bnc runs it beside the tree search, or alone.
//
// A [Search] works on an [instance.Network], and all its plans are in the network's numbering. It is anytime and
// repeatable: it counts work instead of reading a clock, and the same seed and calls give the same plans.
//
// It keeps every rule. A customer with a crew is several nodes of the network, which a plan visits all or none.
//
// A cycle builds a solution from one start, and anneals it by ruin and recreate. The search runs ever longer cycles, from
// new starts and from crosses of its best plans, and gives a share of its work to starts that come from outside.
package heur
