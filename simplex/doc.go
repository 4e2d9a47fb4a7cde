// Package simplex solves sparse linear programs
//
//	minimise c'x  subject to  RowLower ≤ Ax ≤ RowUpper,  Lower ≤ x ≤ Upper
//
// by the revised simplex method. It is built for sequences of related programs: a [Solver] keeps its basis while
// bounds and costs change and while rows and columns come and go, and each [Solver.Solve] starts from there.
//
// Two answers are proofs, checked on the problem's own numbers however the pivots went: [Result].Bound, and the ray
// behind the status [Infeasible]. Trouble that cannot be recovered from is reported as [Numerical].
//
// Inside, row i has a logical variable s_i = −(Ax)_i, so that the constraints read [A I](x, s) = 0 and all limits
// are bounds on variables. The dual simplex does most of the work. The primal simplex takes over after new columns
// or new costs, and removes what the dual's perturbation leaves behind. Both rest on a sparse LU factorisation of
// the basis with Forrest–Tomlin updates.
package simplex
