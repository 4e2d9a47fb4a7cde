// Package route is the solvers' one model of a route. Preprocessing builds it, and the local search, pricing and
// enumeration all step along a route with it. [Of] returns the model of an instance.Network.
//
// Nodes have the network's numbers: 0 is the start, and [Model.End] the end. A leg is the travel time plus half the
// service at each of its ends. A vehicle's clock shows 0 when it leaves its start, and the time of a visit is the
// middle of its service. Adding [Type.Leave] gives the common clock, on which links and several windows are stated.
//
// There are three levels, so that a simple problem pays for no rule that it does not have:
//
//   - With one window a customer and no breaks, a time is a float64, and [Type.Wait] is the whole step.
//   - [Type.Open] and [Type.Close] also know several windows, and [Times] hold a time for each number of breaks taken.
//   - A [Head] or a [Tail] adds the loads. [Type.Extend], [Type.Prepend] and [Type.Join] keep every rule of one route
//     but its conflicts.
//
// Every limit includes the problem's tolerance and an allowance for rounding, so no feasible route is ever refused,
// in whatever order its sums are made. A route within the limits may still be late by a rounding error. [Type.Fits]
// decides that for a route, and a [Timetable] for routes that depend on each other. Both ask the check of a plan,
// which shares no arithmetic with this package.
package route
