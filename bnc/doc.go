// Package bnc solves the team orienteering problem with service times, mandatory customers, forbidden arcs and
// conflicts to proven optimality.
//
// [Solve] preprocesses the instance, and then shares its threads between a heuristic and one search tree for each
// relaxation that the [Method] asks for. They run in rounds of counted work and exchange plans and bounds in
// between, so a search is repeatable however busy the machine is. Every plan is checked against the instance itself,
// and every bound allows for rounding.
//
// Calls of Solve share nothing, and may run at the same time on the same instance.
package bnc
