// Package arcs bounds subproblems by linear programs over arcs.
//
// Every model has a variable x for each arc and y for each customer, tied by degree rows, and one row that adds up the
// time of all routes. A model may hold a copy of these for each vehicle, and may add the flow of time and the conflict
// rows of package formulation. All share the rest: the program holds only the arcs and rows that have proved useful,
// cuts and left-out rows are added when they are violated, left-out arcs when their reduced cost is negative, and a
// bound counts only with every left-out arc priced.
//
// The program minimises the negated profit, scaled by a power of two.
package arcs
