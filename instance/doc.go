// Package instance describes the Team Orienteering Problem with Service Times and Mandatory and Incompatible Nodes.
//
// An [Instance] is a day to plan: up to Vehicles routes run from the start to the end, each within MaxDuration, and
// collect the profit of the customers that they visit. Customers may have windows, demands and skills, and a Fleet may
// list vehicles with their own homes, shifts, capacities, speeds and breaks. A visit may need a crew of several
// vehicles, or come a set time after another. Build an instance in code and call [Instance.Validate], or get one from
// [Read] or [ReadFile], which recognise JSON, CSV stops and the benchmarks' formats. [Instance.WriteJSON] saves it.
//
// A [Plan] is an answer. [Instance.Check] lists the rules that it breaks, [Instance.Profit] values it, and
// [Instance.Timetable] times its routes. [Instance.CheckTimes] judges times that come from elsewhere. Their arithmetic
// gives the same bits on every machine.
//
// [Preprocess] turns an instance into a [Network], the view that solvers work on: one start, one end, service folded
// into the arcs, and no customer or arc that shortest times rule out. Each [VehicleType] adds what holds for its own
// vehicles, and [Network.Rules] names the rules that the two state only in part.
package instance
