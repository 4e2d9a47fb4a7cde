// Package checker checks a certificate: a proof of a bound on the profit of an instance, or of its infeasibility.
//
// It follows docs/certificates.md, which says why each step is valid, and uses that page's words. It imports only the
// standard library and the types of the problem, solves no linear program, and computes with integers that are rounded
// to the safe side. The files are best read in this order:
//
//	checker.go  the walk through the tree of cases
//	faults.go   how a check stops, and the sums that cannot wrap around
//	lines.go    the syntax
//	header.go   the claim, the goal and the classes
//	problem.go  the legs, and what holds for all types together
//	types.go    the windows of one type, and what it can drive
//	cases.go    splits, propagation and end
//	cuts.go     the rows that every plan obeys
//	bounds.go   what all bounds share: multipliers become gains
//	arcs.go     the bound by arcs
//	routes.go   the bound by routes, and the ng-memory
//	labels.go   the labelling that finds the best and the good routes
//	pool.go     the list of good routes, and the bound over it
package checker
