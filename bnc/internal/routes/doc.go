// Package routes is the relaxation over whole routes, solved by column generation:
//
//	maximise Σ profit(r)·λ_r  subject to  Σ visits(r, i)·λ_r ≤ 1 (= 1 if i is required),  Σ λ_r ≤ vehicles,  λ ≥ 0,
//
// with a row of vehicles for each type, subset-row cuts, and a row for each edge that a branch demands. Routes are priced
// by labelling (tighten.go) until the gap is small enough to list all that matter, and then by inspection (listed.go).
//
// The files policy*.go choose the steps, and hold the tuning of that choice. The steps on which a proof rests have none.
//
// No bound comes from the linear program itself. For any dual values of the rows, a plan earns at most what the rows' limits
// are worth plus, for each vehicle, the value of the best route at those dual values. That Lagrangian bound, after a complete
// pricing, is the only one used. Required visits have artificial variables, with a penalty that rises until it either goes unused or
// drives the bound below the target, so infeasibility is proven by the same bound and rests on no big number.
package routes
