// Package heur finds good plans fast. It proves nothing: package bnc runs it beside the tree search, or alone.
//
// A [Search] works on an [instance.Network], and all its plans are in the network's numbering. It is anytime and
// repeatable: it counts work instead of reading a clock, and the same seed and calls give the same plans.
//
// It keeps every rule. Where vehicles are alike and a route's length is its only limit, it works on linked lists. Under
// windows, loads, skills or unlike vehicles it works on routes with time warp.
//
// One step ruins part of a solution, recreates it with a little more than fits, closes its unusable arcs, shortens its
// routes and trims them. Where routes are many, swaps of short runs between them follow. A cycle anneals such steps from
// one start. The search runs ever longer cycles, from new starts and from crosses of its best plans, and gives a share
// of its work to starts that come from outside.
package heur
