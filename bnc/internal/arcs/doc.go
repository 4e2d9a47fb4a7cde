// Package arcs bounds subproblems by linear programs over arcs.
//
// Every model has a variable x for each arc and y for each customer, tied by degree rows, and one row that adds up the
// time of all routes. A model may hold a copy of these for each vehicle, and may add the flow of time and the conflict
// rows of package formulation. All share the rest: the program holds only the arcs and rows that have proved useful,
// cuts and left-out rows are added when they are violated, left-out arcs when their reduced cost is negative, and a
// bound counts only with every left-out arc priced.
//
// Windows, loads and unlike vehicles are in no fixed row but that of time. They come in through the network's closed
// arcs, through cuts, and through the check of whole points, so the search is exact under them, if slow.
//
// A [Relaxation] joins these parts:
//
//	problem    what all subproblems share: the network, the blocks of variables, the fixed rows
//	program    the linear program in the solver, and the meaning of its rows and columns
//	liveArcs   the arcs that are not eliminated, in the program or not
//	pricer     the reduced costs of left-out arcs, and the bound that they give
//	separator  the solution as a point, its check if it is whole, and the cuts that it violates
//	centre     a running mean of the root's points, at which cuts are found too
//	fixer      reduced-cost fixing and propagation
//	brancher   the candidates for branching, and what a branch does to the program
//	cutLoop    one subproblem's rounds of solving, pricing and cutting
//	state      what a subproblem leaves to its children
//	meter      counted work
//
// observe.go tells an observer of each step. witness.go and reason.go restate cuts and dual values for a certificate.
//
// The program minimises the negated profit, scaled by a power of two.
package arcs
