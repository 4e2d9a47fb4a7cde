// Package formulation states an instance as one of the two mixed-integer programs of Guastalla,
// Aringhieri and Hosteins (arXiv 2410.12368), with their errors corrected, and writes it as an LP
// or MPS file.
//
// Both programs have a binary x per arc, a binary y per customer, and a flow z per arc that holds
// the time a route has used when it reaches the arc's head. The compact program has one copy of
// these variables and tells routes apart by the number of their first customer. The mixed program
// has a copy for each vehicle, and only it states windows, loads, skills and unlike vehicles. Neither
// states a rule that an [instance.VehicleType] does not, such as a break or a crew.
//
// Times are the legs of an [instance.Network], so z counts half of the service at the arc's head.
// That shifts the paper's z by a multiple of x and leaves the linear relaxation as it is.
package formulation
