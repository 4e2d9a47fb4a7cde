// Package pricing finds the routes that are worth most at given dual values, by bidirectional labelling.
//
// It searches a superset of the feasible routes, so that its best value bounds theirs: a route may repeat a customer
// or hold a conflict unless a [Memory] rules that out, and its legs are rounded down. Times and gains are whole
// numbers inside, rounded once in the route's favour, so sums are exact and ties are true ties.
package pricing
