// Package generate makes benchmark instances by the schemes of Guastalla, Aringhieri and Hosteins
// (arXiv 2410.12368).
//
// [From] takes a base instance and adds service times, mandatory customers, forbidden arcs and, for
// some schemes, conflicts. The base may be one of Chao's instances, of which [Bases] picks the 99
// that make the paper's family, or [Random] points, or any other.
//
// The same base, scheme and settings give the same instance on every machine.
package generate
