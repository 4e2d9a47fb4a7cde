// Package cuts finds inequalities that every plan obeys and a fractional point violates.
//
// The inequalities speak of x, the number of routes that drive an arc, and y, which is 1 for a visited customer. A
// [Graph] says how arcs are counted and holds what is known before any point is seen; goroutines may share it. Each
// goroutine has its own [Separator], which turns a [Point] into [Cut] values of the chosen [Family] set, and checks a
// whole-numbered point against the problem itself.
//
// Every family is valid under every rule of an instance, and the check tests them all.
//
// In the comments, x(E(S)) sums the arcs with both ends in S, and r(S) = y(S) − x(E(S)) counts how often routes enter
// a set S of customers. The package knows nothing of linear programs or of the search tree.
package cuts
