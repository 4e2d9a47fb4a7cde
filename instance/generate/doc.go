// Package generate makes instances to measure solvers on.
//
// [From] follows the schemes of Guastalla, Aringhieri and Hosteins (arXiv 2410.12368). It takes a base
// instance and adds service times, mandatory customers, forbidden arcs and, for some schemes,
// conflicts. The base may be one of Chao's instances, of which [Bases] picks the 99 that make the
// paper's family, or [Random] points, or any other.
//
// [Day] makes a working day of any size: towns, road times, and the rules of a trade. [DaySuite] lists
// the standard ones.
//
// The same arguments give the same instance on every machine.
package generate
